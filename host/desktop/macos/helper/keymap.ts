import type { KeyCombo } from "../../../engine/input.ts";
import type { HeardKey } from "../../tap/protocol.ts";
import { ALL_CODES, FLAG, flagsOf, isKeypad, modifiersOf, NAMED_KEYS } from "./key-codes.ts";

export interface Stroke {
  code: number;
  flags: number;
}

/** The keyboard layout in force. */
export interface Layout {
  id: string;
  /** An input method turns its keys into other text, which we cannot see. */
  composes: boolean;
  /** A dead key gives no text, and a state to pass along with the next key. */
  translate(stroke: Stroke, deadKeyState: number): { text: string; deadKeyState: number };
}

const PRINTABLE = /^\P{Cc}+$/u;

/** From key codes to characters and back. */
export class Keymap {
  readonly #layout: () => Layout;
  #deadKeyState = 0;
  #typable: { id: string; strokes: Map<string, Stroke> } | undefined;

  constructor(layout: () => Layout) {
    this.#layout = layout;
  }

  /** Call it for every key that goes down, in order: it follows dead keys. */
  hear(stroke: Stroke, { isRepeat }: { isRepeat: boolean }): HeardKey {
    const layout = this.#layout();
    const pending = this.#deadKeyState;
    this.#deadKeyState = 0;
    const modifiers = modifiersOf(stroke.flags);
    const keypad = isKeypad(stroke.code) && { keypad: true };
    const combo = { ...modifiers, key: nameOf(layout, stroke), ...keypad };
    // That erases the accent alone, which was never reported.
    if (pending !== 0 && combo.key === "Backspace") return { text: "" };
    const isShortcut = NAMED_KEYS.has(stroke.code) || modifiers.control || modifiers.meta;
    // A held letter repeats in some apps, and opens the menu of accents in others.
    if (isShortcut || isRepeat || layout.composes) return { combo };

    const { text, deadKeyState } = layout.translate(stroke, pending);
    if (text === "" && deadKeyState !== 0) {
      this.#deadKeyState = deadKeyState;
      return { combo, text };
    }
    if (!PRINTABLE.test(text)) return { combo };
    return pending === 0 ? { combo, text } : { text };
  }

  forgetDeadKey(): void {
    this.#deadKeyState = 0;
  }

  /** Nothing if some character has no key of its own. */
  strokesToType(text: string): Stroke[] | undefined {
    const layout = this.#layout();
    if (layout.composes && text !== "") return undefined;
    if (this.#typable?.id !== layout.id) {
      this.#typable = { id: layout.id, strokes: typableOn(layout) };
    }
    const { strokes } = this.#typable;
    const found = Array.from(text, (character) => strokes.get(character));
    return found.every((stroke) => stroke !== undefined) ? found : undefined;
  }

  strokeFor(combo: KeyCombo): Stroke {
    const layout = this.#layout();
    const flags = flagsOf(combo);
    const codes = ALL_CODES.filter((code) => nameOf(layout, { code, flags }) === combo.key);
    const code = codes.find((each) => isKeypad(each) === Boolean(combo.keypad)) ?? codes[0];
    if (code !== undefined) return { code, flags };
    const [shifted] = this.strokesToType(combo.key) ?? [];
    if (!shifted) throw new Error(`The keyboard layout has no key for "${combo.key}".`);
    return { code: shifted.code, flags: shifted.flags | flags };
  }
}

/** What a key is called in a shortcut. With Command, even a Cyrillic layout gives Latin letters. */
function nameOf(layout: Layout, { code, flags }: Stroke): string {
  const named = NAMED_KEYS.get(code);
  if (named) return named;
  const textWith = (held: number): string => layout.translate({ code, flags: held }, 0).text;
  // The digits of a French keyboard need Shift.
  const shifted = textWith(FLAG.shift);
  if (/^\d$/.test(shifted)) return shifted;
  const plain = textWith(flags & FLAG.meta);
  return (/^[ -~]$/.test(plain) ? plain : textWith(FLAG.meta) || plain).toLowerCase();
}

function typableOn(layout: Layout): Map<string, Stroke> {
  const strokes = new Map<string, Stroke>();
  const codes = ALL_CODES.filter((code) => !isKeypad(code) && !NAMED_KEYS.has(code));
  // What needs Option is pasted, since terminals and editors take Option for a shortcut key.
  for (const flags of [0, FLAG.shift]) {
    for (const code of codes) {
      const { text } = layout.translate({ code, flags }, 0);
      if (PRINTABLE.test(text) && !strokes.has(text)) strokes.set(text, { code, flags });
    }
  }
  return strokes;
}
