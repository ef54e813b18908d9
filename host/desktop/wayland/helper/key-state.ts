import { LOCKS } from "../../linux/keysyms.ts";
import {
  COMPONENTS,
  freeKeymap,
  freeState,
  groupOf,
  keymapFrom,
  maskOfKey,
  modsOf,
  moveKey,
  newState,
  setMods,
} from "../xkb.ts";

export type ModifierState = [depressed: number, latched: number, locked: number, group: number];

/** Works out the modifiers, the locks and the layout from the keys, as a compositor does. */
export class KeyState {
  /** The modifiers that each key has set which is down. */
  readonly #held = new Map<number, number>();
  /** The modifiers of the last key that has moved. */
  #lastMask = 0;
  #text = "";
  #keymap: unknown;
  #state: unknown;

  /** Nothing without a keymap. */
  get now(): ModifierState | undefined {
    const state = this.#state;
    if (!state) return undefined;
    const { depressed, latched, locked, layout } = COMPONENTS;
    return [
      modsOf(state, depressed),
      modsOf(state, latched),
      modsOf(state, locked),
      groupOf(state, layout),
    ];
  }

  useKeymap(text: string): void {
    if (text === this.#text) return;
    const known = this.now ?? [0, 0, 0, 0];
    freeKeymap(this.#keymap ?? null);
    this.#text = text;
    this.#keymap = keymapFrom(text);
    this.#startFrom(known);
  }

  move(keycode: number, isDown: boolean): void {
    if (!this.#state) return;
    this.#lastMask = this.#held.get(keycode) ?? maskOfKey(this.#keymap, keycode);
    if (!isDown && !this.#held.has(keycode)) return this.#releaseUnheard();
    moveKey(this.#state, keycode, Number(isDown));
    if (isDown) this.#held.set(keycode, this.#lastMask);
    else this.#held.delete(keycode);
    // KWin does not tell when a key has used up a sticky one.
    const [depressed, , locked, group] = this.now ?? [0, 0, 0, 0];
    if (isDown && this.#lastMask === 0) this.adopt([depressed, 0, locked, group]);
  }

  /** For what has changed by keys that went unheard. */
  adopt(state: ModifierState): void {
    if (state.some((value, index) => value !== this.now?.[index])) this.#startFrom(state);
  }

  /**
   * KWin's sticky keys latch and lock outside the keymap's rules. They do so only at a modifier
   * key, so what appears at another is an echo of an earlier state.
   */
  adoptSticky([, latched, locked]: ModifierState): void {
    const [depressed, ownLatched, ownLocked, group] = this.now ?? [0, 0, 0, 0];
    const mayAppear = this.#lastMask & ~LOCKS;
    const stickyLocks = locked & (ownLocked | mayAppear) & ~LOCKS;
    this.adopt([
      depressed,
      latched & (ownLatched | mayAppear),
      (ownLocked & LOCKS) | stickyLocks,
      group,
    ]);
  }

  #releaseUnheard(): void {
    const [depressed, ...rest] = this.now ?? [0, 0, 0, 0];
    this.adopt([depressed & ~this.#lastMask, ...rest]);
  }

  /** libxkbcommon would go on counting a key whose release it has missed. */
  #startFrom([depressed, latched, locked, group]: ModifierState): void {
    freeState(this.#state ?? null);
    this.#state = this.#keymap && newState(this.#keymap);
    if (!this.#state) return;
    for (const [keycode, mask] of this.#held) {
      if (mask & depressed) moveKey(this.#state, keycode, 1);
      else this.#held.delete(keycode);
    }
    setMods(this.#state, depressed, latched, locked, 0, 0, group);
  }
}
