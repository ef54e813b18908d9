import type { KeyCombo } from "../../../engine/input.ts";
import { isKeypad, MASK, maskOf, nameOf } from "../keysyms.ts";
import { characterOf } from "../xkbcommon.ts";

/** Which modifiers choose which of a key's symbols. */
export interface KeyType {
  /** The modifiers that matter. */
  mask: number;
  /** Any other mix gives the first level. `preserved` modifiers still act on the symbol. */
  entries: { mods: number; level: number; preserved: number }[];
}

/** A key in one group, which is to say in one of the user's layouts. */
export interface KeyGroup {
  type: KeyType;
  keysyms: number[];
}

/** A key with the modifiers and the layout that it is pressed under. */
export interface Stroke {
  keycode: number;
  mods: number;
  group: number;
}

export const GROUPS = [0, 1, 2, 3];
/** Shift, AltGr and the fifth level's key. Any other modifier would make a shortcut. */
const LEVEL_MODS = MASK.shift | 0x80 | 0x20;
/** Codes past this one are media keys, which browsers do not take as text. */
const LAST_TYPING_KEYCODE = 135;

/** The rows of a US keyboard, by their first key code. */
const US_ROWS = { 10: "1234567890-=", 24: "qwertyuiop[]", 38: "asdfghjkl;'`", 52: "zxcvbnm,./" };
const US_KEYS = new Map(
  Object.entries(US_ROWS).flatMap(([first, row]) =>
    Array.from(row, (character, index) => [Number(first) + index, character] as const),
  ),
);

const isLatin = (character: string | undefined): boolean =>
  character !== undefined && character < "\u0250";

/** What each key means, and which key gives each meaning, under the user's layouts. */
export class Keymap {
  readonly #keys: Map<number, KeyGroup[]>;
  readonly #strokesByGroup = new Map<number, Map<string, Stroke[]>>();

  constructor(keys: Map<number, KeyGroup[]> = new Map()) {
    this.#keys = keys;
  }

  keysymOf(stroke: Stroke): number {
    return this.#lookUp(stroke).keysym;
  }

  /** The character that a stroke types. */
  textOf(stroke: Stroke): string | undefined {
    const { keysym, consumed } = this.#lookUp(stroke);
    const character = characterOf(keysym);
    const isCapitalised = (stroke.mods & ~consumed & MASK.capsLock) !== 0;
    const capital = character?.toUpperCase();
    return isCapitalised && capital?.length === character?.length ? capital : character;
  }

  /** A key's name in a shortcut. Ctrl+C is Ctrl+C on a Russian layout too. */
  shortcutNameOf({ keycode, group }: Stroke): string | undefined {
    const labels = [group, ...GROUPS].map((each) => this.textOf({ keycode, mods: 0, group: each }));
    return (labels.find(isLatin) ?? US_KEYS.get(keycode) ?? labels[0])?.toLowerCase();
  }

  keycodeOf(keysym: number): number | undefined {
    for (const [keycode, groups] of this.#keys) {
      if (groups[0]?.keysyms[0] === keysym) return keycode;
    }
    return undefined;
  }

  /** The ways to get a character or a named key in one group, the plainest first. */
  strokesFor(key: string, group: number): readonly Stroke[] {
    let strokes = this.#strokesByGroup.get(group);
    if (!strokes) this.#strokesByGroup.set(group, (strokes = this.#index(group)));
    return strokes.get(key) ?? [];
  }

  /** Nothing if the layout lacks one of the characters. */
  strokesToType(text: string, group: number): Stroke[] | undefined {
    const strokes = Array.from(text, (character) => this.strokesFor(character, group)[0]);
    return strokes.every((stroke) => stroke !== undefined) ? strokes : undefined;
  }

  /** The ways to press a shortcut: in this layout if it has the key, else in another. */
  strokesForCombo(combo: KeyCombo, group: number): Stroke[] {
    const inLayouts = [group, ...GROUPS].map((each) => this.strokesFor(combo.key, each));
    const found = inLayouts.find((strokes) => strokes.length > 0) ?? [];
    const onKeypad = found.filter((stroke) => isKeypad(this.keysymOf(stroke)));
    const strokes = combo.keypad && onKeypad.length > 0 ? onKeypad : found;
    return strokes.map((stroke) => ({ ...stroke, mods: stroke.mods | maskOf(combo) }));
  }

  /** On a layout with no Latin letters, a hotkey also keeps the place that it has on a Latin one. */
  strokesForHotkey(combo: KeyCombo, group: number): Stroke[] {
    const own = this.strokesForCombo(combo, group);
    const latinGroup = [group, ...GROUPS].find((each) => this.strokesFor("a", each).length > 0);
    if (latinGroup === group && own.length > 0) return own;
    const onLatin = latinGroup === undefined ? [] : this.strokesForCombo(combo, latinGroup);
    return own.concat(onLatin.length > 0 ? onLatin : this.usStrokesForCombo(combo, group));
  }

  /** Where a US keyboard has the key, for a user with no Latin layout. */
  usStrokesForCombo(combo: KeyCombo, group: number): Stroke[] {
    const places = [...US_KEYS].filter(([, character]) => character === combo.key);
    return places.map(([keycode]) => ({ keycode, group, mods: maskOf(combo) }));
  }

  #groupOf(keycode: number, group: number): KeyGroup | undefined {
    const groups = this.#keys.get(keycode) ?? [];
    return groups[group % groups.length];
  }

  #lookUp({ keycode, mods, group }: Stroke): { keysym: number; consumed: number } {
    const key = this.#groupOf(keycode, group);
    if (!key) return { keysym: 0, consumed: 0 };
    const entry = key.type.entries.find((each) => each.mods === (mods & key.type.mask));
    const consumed = key.type.mask & ~(entry?.preserved ?? 0);
    return { keysym: key.keysyms[entry?.level ?? 0] ?? 0, consumed };
  }

  #index(group: number): Map<string, Stroke[]> {
    const found: { key: string; stroke: Stroke; cost: number }[] = [];
    for (const keycode of this.#keys.keys()) {
      const entries = this.#groupOf(keycode, group)?.type.entries ?? [];
      for (const mods of [0, ...entries.map((entry) => entry.mods)]) {
        const stroke = { keycode, mods, group };
        const keysym = this.keysymOf(stroke);
        const name = nameOf(keysym);
        const key = name ?? (keycode <= LAST_TYPING_KEYCODE ? characterOf(keysym) : undefined);
        const allowedMods = isKeypad(keysym) ? MASK.numLock : LEVEL_MODS;
        if (key === undefined || (mods & ~(name ? 0 : allowedMods)) !== 0) continue;
        found.push({ key, stroke, cost: mods + (isKeypad(keysym) ? 0x100 : 0) });
      }
    }
    const strokes = new Map<string, Stroke[]>();
    for (const { key, stroke } of found.sort((one, other) => one.cost - other.cost)) {
      strokes.set(key, [...(strokes.get(key) ?? []), stroke]);
    }
    return strokes;
  }
}
