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
    if (!isDown && !this.#held.has(keycode)) return this.#releaseUnheard(keycode);
    moveKey(this.#state, keycode, Number(isDown));
    if (isDown) this.#held.set(keycode, maskOfKey(this.#keymap, keycode));
    else this.#held.delete(keycode);
  }

  /** For what has changed by keys that went unheard. */
  adopt(state: ModifierState): void {
    if (state.some((value, index) => value !== this.now?.[index])) this.#startFrom(state);
  }

  #releaseUnheard(keycode: number): void {
    const [depressed, ...rest] = this.now ?? [0, 0, 0, 0];
    this.adopt([depressed & ~maskOfKey(this.#keymap, keycode), ...rest]);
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
