import { describeRefusal } from "../capabilities.ts";
import { isTrusted } from "../native/accessibility.ts";
import {
  heldFlags,
  pointerPlace,
  postKey,
  prepareKeyTap,
  prepareMouseTap,
  untap,
} from "../native/events.ts";
import { currentLayout } from "../native/input-source.ts";
import { modifiersOf } from "./key-codes.ts";
import { KeyTap } from "./key-tap.ts";
import type { Role, RoleContext } from "./role.ts";

export function keysRole({ report, quit }: RoleContext<"keys">): Role<"keys"> {
  const tap = new KeyTap({ pid: process.pid, layout: currentLayout, post: postKey }, report);
  // Turning a tap on again once its permission is gone can freeze all input, so we start afresh.
  const onDisabled = (): void => quit("macOS has turned its event tap off.");
  const startKeyTap = prepareKeyTap((key) => tap.onKey(key), onDisabled);
  const startMouseTap = prepareMouseTap((event) => {
    tap.keymap.forgetDeadKey();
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
      intercept: (interception) => tap.intercept(interception),
      close: () => tap.close(),
      settle: (verdict) => tap.settle(verdict),
      open: () => tap.open(),
      press: (keys) => tap.press(keys),
      canType: (text) => tap.canType(text),
      type: (text) => tap.type(text),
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
