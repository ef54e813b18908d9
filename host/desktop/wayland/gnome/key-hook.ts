import { FIRST_KEYCODE, isModifier, MASK } from "../../linux/keysyms.ts";
import type { Listener } from "../agent/compositor.ts";
import type { KeyQueue } from "./key-queue.ts";
import { Clutter, type GObject, IBus, shell, type Undoing } from "./platform.ts";
import type { VirtualKeyboard } from "./virtual-keyboard.ts";

const ALL_MODS = 0xff;

export interface HookParts {
  main: GObject;
  listener: Listener;
  queue: KeyQueue;
  virtual: VirtualKeyboard;
  undoing: Undoing;
  beforeKey(): void;
}

/** The overview, a dialog of the Shell's or its lock screen has the keyboard. */
function isShellTyping(main: GObject): boolean {
  const focus = shell.stage.get_key_focus();
  return main.modalCount > 0 || (focus !== null && focus !== shell.stage);
}

/**
 * No signal tells of an app's keys. But the Shell hands each key for a text field to IBus, and sends
 * it on to the app once IBus has answered. This stands in front of that call, so the user's own input
 * method gets the same keys as without Tabext.
 */
export function hookKeys({ main, listener, queue, virtual, undoing, beforeKey }: HookParts): void {
  const { inputMethod } = main;
  const contexts = IBus.InputContext.prototype;
  const handToIBus = contexts.process_key_event_async;
  if (!inputMethod._ibus || !inputMethod.notify_key_event) {
    throw new Error(
      "This release of GNOME Shell hands keys to IBus in a way that Tabext does not know.",
    );
  }

  contexts.process_key_event_async = function (this: GObject, ...values: GObject[]) {
    const [keysym, code, state, timeout, cancellable, onAnswer] = values;
    const isAppsKey = this === inputMethod._context && onAnswer && !isShellTyping(main);
    if (!isAppsKey) return handToIBus.apply(this, values);
    const isDown = (state & IBus.ModifierType.RELEASE_MASK) === 0;
    const keycode = code + FIRST_KEYCODE;
    const event = Clutter.get_current_event();
    const isRepeat = event?.get_flags() & Clutter.EventFlags.FLAG_REPEATED;

    const ours = isRepeat ? undefined : virtual.claim(keycode, isDown, state);
    if (ours) return inputMethod.notify_key_event(event, ours === "drop");
    // The Shell must see a key that goes with Super, or it would open the overview.
    const isWithSuper = isDown && (state & MASK.meta) !== 0 && !isModifier(keysym);
    if (isWithSuper) return handToIBus.apply(this, values);

    const { borrowedMods } = virtual;
    const key = {
      keycode,
      isDown,
      mods: state & ALL_MODS & ~borrowedMods,
      keysym: borrowedMods ? undefined : keysym,
    };
    const toIBus = (): Promise<void> =>
      new Promise((resolve) => {
        handToIBus.call(this, keysym, code, state, timeout, cancellable, (...answer: unknown[]) => {
          resolve();
          onAnswer(...answer);
        });
      });
    let isLate = false;
    const pass = (): void => queue.pass(key, toIBus, { isLate });
    if (isRepeat)
      return listener.isDownInApp(keycode) && !listener.isHolding() ? pass() : undefined;
    beforeKey();
    listener.onKey({ ...key, pass });
    isLate = true;
  };
  undoing.add(() => (contexts.process_key_event_async = handToIBus));

  // IBus also takes dead keys, but the host follows those by itself.
  const noteAnswer = inputMethod.notify_key_event;
  inputMethod.notify_key_event = (event: GObject, isTaken: boolean) => {
    const isEngine = inputMethod._currentSource?.type === "ibus";
    const isPress = event.type() === Clutter.EventType.KEY_PRESS;
    if (isTaken && isEngine && isPress && !isShellTyping(main)) listener.onNews({ type: "gap" });
    noteAnswer.call(inputMethod, event, isTaken);
  };
  undoing.add(() => delete inputMethod.notify_key_event);
}
