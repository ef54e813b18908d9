import { includesCombo, keyCombo, type KeyCombo, type Modifiers } from "../../../engine/input.ts";
import type { HeardKey } from "../../tap/protocol.ts";
import type { KeyEvent } from "../native/hooks.ts";
import {
  ALL_KEYS,
  isKeypadCharacter,
  leavesTextAlone,
  modifiersOf,
  NAMED_KEYS,
  NAVIGATION_KEYS,
  VK,
} from "./virtual-keys.ts";

export interface Level {
  shift: boolean;
  altGraph: boolean;
  capsLock: boolean;
}

type Translation = { text: string } | "dead";

/** The keyboard layout of the app in front. */
export interface Layout {
  id: number;
  scanOf(code: number): number;
  /** It takes in a dead key that the app has had, and is waiting on. */
  translate(code: number, level: Level): Translation;
}

/** The keys that the user holds down, and Caps Lock. */
export interface Hold {
  keys: ReadonlySet<number>;
  capsLock: boolean;
}

export type Key = Pick<KeyEvent, "code" | "scan" | "isExtended">;

const PRINTABLE = /^\P{Cc}+$/u;
const LETTER_OR_DIGIT = /^[0-9A-Z]$/;
const HIGH_SURROGATE = /^[\ud800-\udbff]$/;
const UNIDENTIFIED = "Unidentified";
const PLAIN: Level = { shift: false, altGraph: false, capsLock: false };
const LEVELS: Level[] = Array.from({ length: 8 }, (_, bits) => ({
  shift: (bits & 1) !== 0,
  altGraph: (bits & 2) !== 0,
  capsLock: (bits & 4) !== 0,
}));

/** What each key of a layout gives by itself. It is read once, while no dead key is waiting. */
class Table {
  readonly hasAltGraph: boolean;
  readonly #levels: Translation[][];

  constructor(layout: Layout) {
    this.#levels = LEVELS.map((level) => ALL_KEYS.map((code) => layout.translate(code, level)));
    const hasThirdLevel = (code: number): boolean =>
      !["", " ", this.textOf(code, PLAIN)].includes(
        this.textOf(code, { ...PLAIN, altGraph: true }),
      );
    this.hasAltGraph = ALL_KEYS.some(hasThirdLevel);
  }

  at(code: number, { shift, altGraph, capsLock }: Level): Translation {
    const index = Number(shift) + 2 * Number(altGraph) + 4 * Number(capsLock);
    return this.#levels[index]?.[code] ?? { text: "" };
  }

  textOf(code: number, level: Level): string {
    const translation = this.at(code, level);
    return translation !== "dead" && PRINTABLE.test(translation.text) ? translation.text : "";
  }

  /** What a key is called in a shortcut. Even a Cyrillic layout has Latin letters for those. */
  nameOf(code: number): string {
    const character = String.fromCharCode(code);
    const name = LETTER_OR_DIGIT.test(character) ? character : this.textOf(code, PLAIN);
    return NAMED_KEYS.get(code) ?? (name.toLowerCase() || UNIDENTIFIED);
  }
}

function isKeypad({ code, isExtended }: Key): boolean {
  if (NAVIGATION_KEYS.has(code)) return !isExtended;
  return isKeypadCharacter(code) || (NAMED_KEYS.get(code) === "Enter" && isExtended);
}

/** From virtual keys to characters and back. */
export class Keymap {
  /** The hotkeys, one of which may need Shift on this layout. */
  wanted: readonly KeyCombo[] = [];
  readonly #layout: () => Layout;
  readonly #tables = new Map<number, Table>();
  #isComposing = false;
  #halfCharacter = "";

  constructor(layout: () => Layout) {
    this.#layout = layout;
  }

  get hasAltGraph(): boolean {
    return this.#tableOf(this.#layout()).hasAltGraph;
  }

  modifiersOf(keys: ReadonlySet<number>): Modifiers {
    const isShortcutKey = (code: number): boolean => code !== VK.rightAlt || !this.hasAltGraph;
    return modifiersOf(new Set([...keys].filter(isShortcutKey)));
  }

  /** Call it for every key that goes down, in order: it follows dead keys. */
  hear(key: Key, { keys, capsLock }: Hold): HeardKey {
    const { code } = key;
    if (code === VK.packet) return this.#hearUnit(String.fromCharCode(key.scan));
    if (leavesTextAlone(code)) return {};
    const layout = this.#layout();
    const table = this.#tableOf(layout);
    const modifiers = this.modifiersOf(keys);
    const { shift, control, alt, meta } = modifiers;
    const combo = { ...modifiers, key: table.nameOf(code), ...(isKeypad(key) && { keypad: true }) };
    const hasAltGraphKey = keys.has(VK.rightAlt) && table.hasAltGraph;
    // To Windows, Control and Alt together are AltGr.
    const altGraph = hasAltGraphKey || (control && alt && table.hasAltGraph);
    const level = { shift, altGraph, capsLock };
    const isDead = table.at(code, level) === "dead";
    const text = table.textOf(code, level);

    const isShortcut = meta || ((control || alt) && !altGraph);
    if (isShortcut || NAMED_KEYS.has(code) || (text === "" && !isDead)) {
      // Backspace, Enter and their like use a waiting accent up. Arrows leave it waiting.
      const endsComposing = !isShortcut && NAMED_KEYS.has(code) && !NAVIGATION_KEYS.has(code);
      const isUnsure = this.#isComposing && endsComposing;
      this.#isComposing &&= !endsComposing;
      return { combo: isUnsure ? keyCombo(UNIDENTIFIED) : this.#asHotkey(combo, table, code) };
    }
    if (this.#isComposing) return this.#compose(layout.translate(code, level), text);
    this.#isComposing = isDead;
    return hasAltGraphKey ? { text } : { combo, text };
  }

  /** The key for a combo, and whether it needs Shift besides. */
  keyFor(combo: KeyCombo): Key & { needsShift: boolean } {
    const layout = this.#layout();
    const table = this.#tableOf(layout);
    const named = ALL_KEYS.filter((code) => table.nameOf(code) === combo.key);
    const code =
      named.find((each) => isKeypadCharacter(each) === Boolean(combo.keypad)) ??
      named[0] ??
      ALL_KEYS.find((each) => table.textOf(each, { ...PLAIN, shift: true }) === combo.key);
    if (code === undefined) throw new Error(`The keyboard layout has no key for "${combo.key}".`);
    const isExtended = NAVIGATION_KEYS.has(code)
      ? !combo.keypad
      : combo.key === "Enter" && combo.keypad === true;
    return { code, scan: layout.scanOf(code), isExtended, needsShift: named.length === 0 };
  }

  /**
   * Only Windows knows what an accent and a letter make, and only once the app has had the accent.
   * Until then it gives the bare letter, and what the app will make of the two is unknown.
   */
  #compose(translation: Translation, bare: string): HeardKey {
    this.#isComposing = false;
    const isKnown = translation !== "dead" && translation.text !== bare;
    return isKnown ? { text: translation.text } : { combo: keyCombo(UNIDENTIFIED) };
  }

  #hearUnit(unit: string): HeardKey {
    const text = this.#halfCharacter + unit;
    this.#halfCharacter = HIGH_SURROGATE.test(unit) ? unit : "";
    if (this.#halfCharacter) return {};
    return PRINTABLE.test(text) && text.isWellFormed()
      ? { text }
      : { combo: keyCombo(UNIDENTIFIED) };
  }

  /** Ctrl+/ takes Shift and 7 on a German keyboard, and is still Ctrl+/. */
  #asHotkey(combo: KeyCombo, table: Table, code: number): KeyCombo {
    if (!combo.shift || includesCombo(this.wanted, combo)) return combo;
    const key = table.textOf(code, { ...PLAIN, shift: true });
    if (ALL_KEYS.some((other) => !isKeypadCharacter(other) && table.nameOf(other) === key))
      return combo;
    const readings = [false, true].map((shift) => ({ ...combo, key, shift }));
    return readings.find((each) => includesCombo(this.wanted, each)) ?? combo;
  }

  #tableOf(layout: Layout): Table {
    const table = this.#tables.get(layout.id) ?? new Table(layout);
    this.#tables.set(layout.id, table);
    return table;
  }
}
