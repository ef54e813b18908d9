import type { Stroke } from "../../linux/keys/keymap.ts";
import { MASK, startsComposition } from "../../linux/keysyms.ts";
import type { KeyOutput, RawKey } from "../agent/compositor.ts";
import { GLib, type GObject } from "./platform.ts";
import type { VirtualKeyboard } from "./virtual-keyboard.ts";

/**
 * Where Mutter takes the modifiers from that it tells an app with a key: from the keyboard as it is
 * just then, from the keys that the app has had before, or from the key's own event.
 */
type ModifierSource = "keyboard" | "earlier-keys" | "event";

function modifierSourceIn(major: number, minor: number): ModifierSource {
  if (major < 45 || (major === 49 && minor === 0)) return "keyboard";
  return major < 49 ? "earlier-keys" : "event";
}

interface Step {
  /** IBus keeps these in order by itself. Any other step would overtake them. */
  goesThroughIBus: boolean;
  run(): Promise<void> | void;
}

/** Keeps the user's keys, which go through IBus, in order with ours, which do not. */
export class KeyQueue implements KeyOutput {
  readonly #inputMethod: GObject;
  readonly #virtual: VirtualKeyboard;
  readonly #source: ModifierSource;
  /** Of the time that a forwarded key is given. */
  readonly #microsecondsATick: number;
  readonly #steps: Step[] = [];
  #inIBus = 0;
  #isBusy = false;

  constructor(inputMethod: GObject, virtual: VirtualKeyboard, shellVersion: string) {
    const [major = 0, minor = 0] = shellVersion.split(".").map((part) => Number(part) || 0);
    this.#inputMethod = inputMethod;
    this.#virtual = virtual;
    this.#source = modifierSourceIn(major, minor);
    this.#microsecondsATick = major < 45 ? 1000 : 1;
  }

  /** Passes a key of the user's. `handToIBus` resolves once IBus has answered. */
  pass(
    key: Omit<RawKey, "pass">,
    handToIBus: () => Promise<void>,
    { isLate }: { isLate: boolean },
  ): void {
    const { keycode, mods, keysym = 0, isDown } = key;
    const hasWaited =
      isLate || this.#isBusy || this.#steps.length > 0 || this.#virtual.borrowedMods !== 0;
    const isPress = isDown && !this.#virtual.modifierKeys.has(keycode);
    if (this.#source !== "keyboard" || !hasWaited || !isPress)
      return this.#add({ goesThroughIBus: true, run: handToIBus });

    // The keyboard has moved on, and would again while IBus has the key.
    this.#inTurn(() => {
      const { _preeditStr: composing, _currentSource: source } = this.#inputMethod;
      const needsIBus = composing || source?.type === "ibus" || startsComposition(keysym);
      return this.#virtual.holding(mods, () =>
        needsIBus ? handToIBus() : this.#forward({ keycode, mods }, true),
      );
    });
  }

  send(stroke: Stroke, isDown: boolean): void {
    this.#inTurn(() => {
      if (!this.#inputMethod.currentFocus) return this.#virtual.pressAlone(stroke, isDown);
      if (this.#source === "earlier-keys" || !isDown) return this.#forward(stroke, isDown);
      if (this.#virtual.modifierKeys.has(stroke.keycode)) return undefined;
      if (this.#source === "keyboard")
        return this.#virtual.holding(stroke.mods, () => this.#forward(stroke, true));
      // The event of a forwarded key has no modifiers, whatever it is given.
      return (stroke.mods & ~MASK.numLock) === 0
        ? this.#forward(stroke, true)
        : this.#virtual.chord(stroke);
    });
  }

  settled(): Promise<void> {
    return new Promise((resolve) => this.#inTurn(resolve));
  }

  async commit(text: string): Promise<boolean> {
    await this.settled();
    if (this.#inputMethod.currentFocus) this.#inputMethod.commit(text);
    return Boolean(this.#inputMethod.currentFocus);
  }

  #forward({ keycode, mods }: Omit<Stroke, "group">, isDown: boolean): void {
    const time = Math.floor(GLib.get_monotonic_time() / this.#microsecondsATick);
    this.#inputMethod.forward_key(0, keycode, mods, time, isDown);
  }

  #inTurn(run: Step["run"]): void {
    this.#add({ goesThroughIBus: false, run });
  }

  #add(step: Step): void {
    this.#steps.push(step);
    this.#advance();
  }

  #advance(): void {
    for (;;) {
      const [step] = this.#steps;
      if (!step || this.#isBusy || (!step.goesThroughIBus && this.#inIBus > 0)) return;
      this.#steps.shift();
      const running = step.run();
      if (!running) continue;
      if (step.goesThroughIBus) this.#inIBus += 1;
      else this.#isBusy = true;
      void running.finally(() => {
        if (step.goesThroughIBus) this.#inIBus -= 1;
        else this.#isBusy = false;
        this.#advance();
      });
    }
  }
}
