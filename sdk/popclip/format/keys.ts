import { parseKeySpec, parseWait } from "../../shared/key-spec.ts";

/** The icon modifiers that may stand beside `icon` as keys. */
// prettier-ignore
export const ICON_KEYS = [
  "square", "circle", "search", "filled", "strike", "monospaced", "flip x", "flip y", "move x",
  "move y", "scale", "rotate", "preserve color", "preserve aspect",
];

/** The top-level keys that an action made in code falls back on. */
// prettier-ignore
export const INHERITED_KEYS = [
  "title", "icon", "icon options", "requirements", "regex", "required apps", "excluded apps",
  "before", "after", "app", "apps", "stay visible", "capture html", "capture rtf",
  "restore pasteboard", "wants primary display", "wants initial display", ...ICON_KEYS,
];

export const MODIFIER_MASKS = {
  shift: 1 << 17,
  control: 1 << 18,
  option: 1 << 19,
  command: 1 << 20,
};

/** Writes a key or a key code, with a mask of modifiers, as a combo. Throws if it is none. */
export function spellKeyEntry(key: string | number, mask = 0): string {
  if (typeof key === "string" && parseWait(key) !== undefined) return key;
  const held = Object.entries(MODIFIER_MASKS).filter(([, bit]) => mask & bit);
  const word = typeof key === "number" ? `0x${key.toString(16)}` : key.replace(/^ $/, "space");
  const spec = [...held.map(([name]) => name), word].join(" ");
  parseKeySpec(spec);
  return spec;
}
