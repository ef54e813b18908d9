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
