import type { Stroke } from "../../linux/keys/keymap.ts";
import { FIRST_KEYCODE } from "../../linux/keysyms.ts";
import type { KeyOutput } from "../agent/compositor.ts";
import { Clutter, GLib, type GObject, shell } from "./platform.ts";

interface Step {
  /** IBus keeps these in order by itself. Any other step would overtake them. */
  goesThroughIBus: boolean;
  run(done: () => void): void;
}

/** Keeps the user's keys, which go through IBus, in order with ours, which do not. */
export class KeyQueue implements KeyOutput {
  readonly #inputMethod: GObject;
  readonly #steps: Step[] = [];
  #inIBus = 0;
  #device: GObject;

  constructor(inputMethod: GObject) {
    this.#inputMethod = inputMethod;
  }

  pass(run: Step["run"]): void {
    this.#steps.push({ goesThroughIBus: true, run });
    this.#advance();
  }

  send({ keycode, mods }: Stroke, isDown: boolean): void {
    this.#inTurn(() => {
      const time = GLib.get_monotonic_time();
      if (this.#inputMethod.currentFocus)
        return this.#inputMethod.forward_key(0, keycode, mods, time, isDown);
      const seat = (
        shell.stage.context?.get_backend() ?? Clutter.get_default_backend()
      ).get_default_seat();
      this.#device ??= seat.create_virtual_device(Clutter.InputDeviceType.KEYBOARD_DEVICE);
      const state = isDown ? Clutter.KeyState.PRESSED : Clutter.KeyState.RELEASED;
      this.#device.notify_key(time, keycode - FIRST_KEYCODE, state);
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

  #inTurn(run: () => void): void {
    this.#steps.push({ goesThroughIBus: false, run });
    this.#advance();
  }

  #advance(): void {
    for (let step; (step = this.#steps[0]) && (step.goesThroughIBus || this.#inIBus === 0);) {
      this.#steps.shift();
      if (step.goesThroughIBus) this.#inIBus += 1;
      step.run(() => {
        this.#inIBus -= 1;
        this.#advance();
      });
    }
  }
}
