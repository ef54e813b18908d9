import { KeyTap } from "../../tap/key-tap.ts";
import { Marks } from "../../tap/marks.ts";
import type { KeyCalls, KeyReport, Role, RoleContext } from "../../tap/protocol.ts";
import { describeRefusal } from "../capabilities.ts";
import { isTrusted } from "../native/accessibility.ts";
import {
  heldFlags,
  type MacKey,
  pointerPlace,
  postKey,
  prepareKeyTap,
  prepareMouseTap,
  untap,
} from "../native/events.ts";
import { currentLayout } from "../native/input-source.ts";
import { modifiersOf } from "./key-codes.ts";
import { Keymap } from "./keymap.ts";
import { MARK_SIZES, ownKeys } from "./own-keys.ts";

export function keysRole({ report, quit }: RoleContext<KeyReport>): Role<KeyCalls> {
  const keymap = new Keymap(currentLayout);
  const marks = new Marks(process.pid, MARK_SIZES);
  const tap = new KeyTap<MacKey>({ marks, hear: (key) => keymap.hear(key, key), report });
  // Turning a tap on again once its permission is gone can freeze all input, so we start afresh.
  const onDisabled = (): void => quit("macOS has turned its event tap off.");
  const startKeyTap = prepareKeyTap((key) => tap.onKey(key), onDisabled);
  const startMouseTap = prepareMouseTap((event) => {
    keymap.forgetDeadKey();
    report(event);
  }, onDisabled);

  function listen(): void {
    if (!isTrusted()) throw new Error(describeRefusal("accessibility"));
    // The first look at a layout is slow, and must not fall into a tap's callback.
    currentLayout();
    if (!startKeyTap() || !startMouseTap()) throw new Error(describeRefusal("input-monitoring"));
  }

  return {
    calls: {
      listen,
      ...tap.calls,
      ...ownKeys(keymap, marks, postKey),
      pointer: pointerPlace,
      modifiers: () => modifiersOf(heldFlags()),
    },
    isWaiting: () => tap.isClosed,
    finish() {
      untap();
      tap.deliverAll();
    },
  };
}
