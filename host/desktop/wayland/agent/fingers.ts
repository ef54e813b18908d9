import type { Stroke } from "../../linux/keys/keymap.ts";
import type { HeardKey } from "../protocol.ts";
import type { KeyOutput, RawKey } from "./compositor.ts";

/**
 * What the app takes to be down. Our own keys go in between the user's, whose Shift may be held just
 * then. Xwayland and GNOME follow the modifier keys themselves, so those are lifted and pressed again.
 */
export class Fingers {
  /** The modifier that each such key sets. */
  modifierKeys = new Map<number, number>();
  readonly #output: KeyOutput;
  readonly #down = new Map<number, HeardKey>();
  /** Down for the user, and up for the app. */
  readonly #lifted = new Set<number>();

  constructor(output: KeyOutput) {
    this.#output = output;
  }

  isDown(keycode: number): boolean {
    return this.#down.has(keycode);
  }

  isModifier({ keycode }: HeardKey): boolean {
    return this.modifierKeys.has(keycode);
  }

  pass(key: RawKey): void {
    const wasLifted = this.#lifted.delete(key.keycode);
    if (!key.pass) return;
    if (key.isDown && !this.isModifier(key)) this.#restoreFor(key);
    if (key.isDown) this.#down.set(key.keycode, key);
    else this.#down.delete(key.keycode);
    if (key.isDown || !wasLifted) key.pass();
  }

  /** For a press whose release may have gone straight to the app meanwhile. It must not stay down. */
  passBriefly(key: RawKey): void {
    if (!this.isModifier(key)) this.pass(key);
    if (this.#down.delete(key.keycode)) this.#output.send({ ...key, group: key.group ?? 0 }, false);
    this.swallow(key);
  }

  /** The app gets neither this press nor its release. */
  swallow(key: RawKey): void {
    this.#lifted.add(key.keycode);
  }

  tap(stroke: Stroke): void {
    this.liftAll(stroke.group);
    const steps = this.#modifiersFor(stroke).concat(stroke);
    for (const step of steps) this.#output.send(step, true);
    for (const step of steps.reverse()) this.#output.send(step, false);
  }

  liftAll(group?: number): void {
    for (const [keycode, stroke] of this.#down) {
      this.#output.send({ keycode, mods: stroke.mods, group: group ?? stroke.group ?? 0 }, false);
      this.#lifted.add(keycode);
    }
    this.#down.clear();
  }

  #modifiersFor({ mods, group }: Stroke): Stroke[] {
    const steps: Stroke[] = [];
    let held = 0;
    for (const [keycode, mask] of this.modifierKeys) {
      if ((mask & mods & ~held) === 0) continue;
      steps.push({ keycode, mods: held, group });
      held |= mask;
    }
    return steps;
  }

  /** A release may have gone unheard, so the key's own modifiers say what is still held. */
  #restoreFor({ mods, group = 0 }: HeardKey): void {
    for (const [keycode, mask] of this.modifierKeys) {
      if (mask === 0) continue;
      const isHeld = (mask & mods) !== 0;
      if (!isHeld && this.#down.delete(keycode)) this.#output.send({ keycode, mods, group }, false);
      if (!this.#lifted.delete(keycode) || !isHeld) continue;
      const stroke = { keycode, mods: mods & ~mask, group };
      this.#output.send(stroke, true);
      this.#down.set(keycode, stroke);
    }
  }
}
