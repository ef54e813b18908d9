import type { KeyCombo } from "../../../engine/input.ts";

const NOT_KEYS = /^(Shift|Control|Alt|AltGraph|Meta|OS|Super|\w+Lock|Dead|Process|Unidentified)$/;

/** With Shift held, a browser names only the shifted character. A hotkey names the other. */
const UNSHIFTED: Record<string, string> = {
  "Semicolon :": ";",
  "Slash ?": "/",
  "Comma <": ",",
  "Period >": ".",
  'Quote "': "'",
  "BracketLeft {": "[",
  "BracketRight }": "]",
  "Backslash |": "\\",
  "Backquote ~": "`",
  "Minus _": "-",
  "Equal +": "=",
};

function keyName({ key, code, shiftKey }: KeyboardEvent): string {
  if (key.length > 1) return key.replace("Arrow", "");
  // On a layout with another script, shortcuts keep their Latin places.
  if (code.startsWith("Key") && !/\p{Script=Latin}|\p{P}/u.test(key))
    return code.slice(3).toLowerCase();
  return (shiftKey && UNSHIFTED[`${code} ${key}`]) || key.toLowerCase();
}

/** Nothing for a key that types a character, or that is only a modifier. */
export function comboOf(event: KeyboardEvent): KeyCombo | undefined {
  if (event.isComposing || NOT_KEYS.test(event.key)) return undefined;
  const { shiftKey: shift, ctrlKey: control, altKey: alt, metaKey: meta } = event;
  const altTypes =
    event.getModifierState("AltGraph") || (/Mac/.test(navigator.userAgent) && !control && !meta);
  const isCharacter = Array.from(event.key).length === 1;
  if (isCharacter && (altTypes || !(control || alt || meta))) return undefined;
  return { key: keyName(event), shift, control, alt, meta };
}
