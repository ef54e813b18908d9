import type { Stroke } from "../../linux/keys/keymap.ts";
import { FIRST_KEYCODE, LOCKS, MASK } from "../../linux/keysyms.ts";
import { Clutter, GLib, type GObject, pause, shell } from "./platform.ts";

/** How long the user may hold a modifier that one of our keys must not have. Then it goes with it. */
const RELEASE_PATIENCE_MS = 2000;
const ECHO_PATIENCE_MS = 200;
const POLL_MS = 1;
const HELD_MODS = 0xff & ~LOCKS;

interface Echo {
  keycode: number;
  isDown: boolean;
  /** Says whether it goes on to the app. */
  passes(mods: number): boolean;
}

export function currentMods(): number {
  return shell.get_pointer()[2] & 0xff;
}

async function waitFor(isSo: () => boolean, patience: number): Promise<void> {
  const deadline = Date.now() + patience;
  while (!isSo() && Date.now() < deadline) await pause(POLL_MS);
}

/** A keyboard of ours beside the user's. Mutter keeps one state of modifiers for the two. */
export class VirtualKeyboard {
  /** Those of a stock layout, until a host names the user's. */
  modifierKeys = new Map<number, number>([
    [37, MASK.control],
    [50, MASK.shift],
    [64, MASK.alt],
  ]);
  /** The modifiers that are down only because of us, as of the last key that was heard. */
  borrowedMods = 0;
  readonly #echoes: Echo[] = [];
  #device: GObject;

  /** Outside text fields, where no key comes back. The user may still hold a hotkey's modifiers. */
  async pressAlone({ keycode, mods }: Stroke, isDown: boolean): Promise<void> {
    if (isDown) await this.#untilNoneBut(mods, RELEASE_PATIENCE_MS);
    this.#press(keycode, isDown);
  }

  #press(keycode: number, isDown: boolean): void {
    const backend = shell.stage.context?.get_backend() ?? Clutter.get_default_backend();
    this.#device ??= backend
      .get_default_seat()
      .create_virtual_device(Clutter.InputDeviceType.KEYBOARD_DEVICE);
    const state = isDown ? Clutter.KeyState.PRESSED : Clutter.KeyState.RELEASED;
    this.#device.notify_key(GLib.get_monotonic_time(), keycode - FIRST_KEYCODE, state);
  }

  /** Our keys come back among the user's. Gives nothing for one of theirs. */
  claim(keycode: number, isDown: boolean, mods: number): "pass" | "drop" | undefined {
    const [echo] = this.#echoes;
    if (echo?.keycode !== keycode || echo.isDown !== isDown) return undefined;
    this.#echoes.shift();
    const mask = this.modifierKeys.get(keycode) ?? 0;
    this.borrowedMods = isDown ? this.borrowedMods | mask : this.borrowedMods & ~mask;
    return echo.passes(mods) ? "pass" : "drop";
  }

  /** Presses a key with its modifiers in one burst, and again if one of the user's got in between. */
  async chord({ keycode, mods }: Stroke): Promise<void> {
    const deadline = Date.now() + RELEASE_PATIENCE_MS;
    let hasPassed = false;
    const isRight = (heard: number): boolean =>
      (hasPassed = ((heard ^ mods) & HELD_MODS) === 0 || Date.now() >= deadline);
    do {
      await this.#untilNoneBut(mods, deadline - Date.now());
      const modifiers = this.#keysFor(mods);
      for (const modifier of modifiers) this.#pressAndExpect(modifier, true);
      this.#pressAndExpect(keycode, true, isRight);
      this.#pressAndExpect(keycode, false, () => hasPassed);
      for (const modifier of modifiers) this.#pressAndExpect(modifier, false);
      await this.#untilEchoed();
    } while (!hasPassed && Date.now() < deadline);
  }

  /** Calls `act` at a moment when exactly these modifiers are down. */
  async holding(mods: number, act: () => Promise<void> | void): Promise<void> {
    const held: number[] = [];
    await waitFor(() => {
      const now = currentMods() & HELD_MODS;
      if ((now & ~mods) !== 0 || this.#echoes.length > 0) return false;
      const missing = this.#keysFor(mods);
      for (const modifier of missing) this.#pressAndExpect(modifier, true);
      held.push(...missing);
      return missing.length === 0;
    }, RELEASE_PATIENCE_MS);
    await act();
    for (const modifier of held) this.#pressAndExpect(modifier, false);
    await this.#untilEchoed();
  }

  #untilNoneBut(mods: number, patience: number): Promise<void> {
    return waitFor(() => (currentMods() & HELD_MODS & ~mods) === 0, patience);
  }

  /** Those that are not down yet. */
  #keysFor(mods: number): number[] {
    let missing = mods & HELD_MODS & ~currentMods();
    return [...this.modifierKeys].flatMap(([keycode, mask]) => {
      if ((mask & missing) === 0) return [];
      missing &= ~mask;
      return [keycode];
    });
  }

  #pressAndExpect(keycode: number, isDown: boolean, passes: Echo["passes"] = () => true): void {
    this.#echoes.push({ keycode, isDown, passes });
    this.#press(keycode, isDown);
  }

  /** None comes if the field has gone meanwhile. */
  async #untilEchoed(): Promise<void> {
    await waitFor(() => this.#echoes.length === 0, ECHO_PATIENCE_MS);
    this.#echoes.length = 0;
    this.borrowedMods = 0;
  }
}
