import {
  includesCombo,
  type InputEvent,
  keyCombo,
  type KeyCombo,
  type TypedInput,
} from "../../../engine/input.ts";
import { isKeypad, isModifier, LOCKS, modifiersOf, nameOf, startsComposition } from "../keysyms.ts";
import { Composer } from "../xkbcommon.ts";
import type { Keymap, Stroke } from "./keymap.ts";

const UNIDENTIFIED = "Unidentified";
/** Stands for a key whose effect on the text is unknown. */
export const UNKNOWN_KEY: TypedInput = {
  type: "key",
  combo: keyCombo(UNIDENTIFIED),
  intercepted: false,
};

const NO_SYMBOL = 0;

/** A stroke as a shortcut. */
export function comboOf(stroke: Stroke, keymap: Keymap): KeyCombo {
  const keysym = keymap.keysymOf(stroke);
  if (keysym === NO_SYMBOL) return keyCombo(UNIDENTIFIED, modifiersOf(stroke.mods));
  const keypadText = isKeypad(keysym) ? keymap.textOf(stroke) : undefined;
  const key = nameOf(keysym) ?? keypadText ?? keymap.shortcutNameOf(stroke) ?? UNIDENTIFIED;
  const combo = keyCombo(key, modifiersOf(stroke.mods));
  return isKeypad(keysym) ? { ...combo, keypad: true } : combo;
}

const isCharacter = (combo: KeyCombo): boolean => Array.from(combo.key).length === 1;

/** The one of these combos that a stroke is, if any. */
export function wantedCombo(
  wanted: readonly KeyCombo[],
  stroke: Stroke,
  keymap: Keymap,
): KeyCombo | undefined {
  const pressed = comboOf(stroke, keymap);
  if (includesCombo(wanted, pressed)) return pressed;
  // Ctrl+1 takes Shift on a French keyboard, and is still Ctrl+1.
  const isPressed = ({ keycode, mods }: Stroke): boolean =>
    keycode === stroke.keycode && mods === (stroke.mods & ~LOCKS);
  return wanted
    .filter(isCharacter)
    .find((combo) => keymap.strokesForHotkey(combo, stroke.group).some(isPressed));
}

/** Turns the strokes that reach an app into what the app makes of them. */
export class KeyDecoder {
  readonly #composer = new Composer();
  #isComposing = false;

  get isComposing(): boolean {
    return this.#isComposing;
  }

  decode(stroke: Stroke, keymap: Keymap): InputEvent | undefined {
    const keysym = keymap.keysymOf(stroke);
    if (isModifier(keysym)) return undefined;
    const { control, alt, meta } = modifiersOf(stroke.mods);
    const isShortcut = control || alt || meta;
    if (isShortcut) this.reset();
    else if (this.#isComposing || startsComposition(keysym)) return this.#compose(keysym);

    const text = isShortcut ? undefined : keymap.textOf(stroke);
    if (text !== undefined) return { type: "text", text };
    return { type: "key", combo: comboOf(stroke, keymap), intercepted: false };
  }

  /** Apps drop a half-typed sequence on a click or a change of focus. */
  reset(): void {
    if (this.#isComposing) this.#composer.reset();
    this.#isComposing = false;
  }

  #compose(keysym: number): InputEvent | undefined {
    const composition = this.#composer.feed(keysym);
    this.#isComposing = composition.status === "composing";
    if (this.#isComposing) return undefined;
    if (composition.status === "composed") return { type: "text", text: composition.text };
    // Toolkits differ in what a broken sequence types.
    return UNKNOWN_KEY;
  }
}
