import {
  type Code,
  isText,
  macro,
  type Piece,
  staticText,
  Untranslatable,
  warning,
} from "./pieces.ts";

export const CURSOR = macro("cursor");
export const CLIPBOARD = macro("clipboard");
export const UUID = macro("uuid");

export function include(abbreviation: string): Code {
  if (/[{}]/.test(abbreviation)) {
    throw new Untranslatable(`It includes “${abbreviation}”, and such a name cannot have braces.`);
  }
  return { code: `{{snippet:${abbreviation}}}` };
}

/** One of the values that `|` or `,` separate in `fill` and `random`. */
function listed(value: string | readonly Piece[]): Piece[] {
  const pieces = typeof value === "string" ? [value] : value;
  const text = pieces.map((piece) => (isText(piece) ? piece : "x")).join("");
  const escaped = pieces.map((piece) => (isText(piece) ? piece.replace(/[|,]/g, "\\$&") : piece));
  if (text !== text.trim())
    escaped.push(warning("White space around a choice or a default is lost."));
  // The space is trimmed, and keeps a backslash from escaping the next separator.
  return text.endsWith("\\") ? [...escaped, " "] : escaped;
}

function separated(values: readonly Piece[][], separator: string): Piece[] {
  return values.flatMap((value, index) => (index > 0 ? [separator, ...value] : value));
}

export function random(choices: readonly (readonly Piece[])[]): readonly Piece[] {
  const [first, second] = choices;
  if (!first) throw new Untranslatable("It picks at random from an empty list.");
  if (!second) return first;
  return [macro("random", separated(choices.map(listed), "|"))];
}

export interface FillIn {
  label: string;
  default?: string | readonly Piece[] | undefined;
  choices?: readonly string[] | undefined;
  multiline?: boolean | undefined;
}

export function fill({ label, default: preset = "", choices = [], multiline }: FillIn): Code {
  const presetText = typeof preset === "string" ? preset : staticText(preset);
  const settings = [listed(label.trim() || "Text")];
  if (choices.length > 0) {
    const values = [...new Set(choices)].map(listed);
    settings.push(["choices=", ...separated(values, ",")]);
  } else if (multiline || presetText?.includes("\n")) {
    settings.push(["multiline"]);
  }
  const isOffered = choices.length === 0 || choices.includes(presetText ?? "");
  if (presetText !== "" && isOffered) settings.push(["default=", ...listed(preset)]);
  return macro("fill", separated(settings, "|"));
}

const KEY_NAMES =
  /^(?:tab|enter|return|escape|esc|space|backspace|delete|up|down|left|right|home|end|page_?(?:up|down)|f[1-9]|f1\d)$/;

/** `undefined` when no key has that name. With a modifier, any character names one. */
export function keyPress(name: string, modifiers: readonly string[] = []): Code | undefined {
  const key = name.toLowerCase();
  const isKey = KEY_NAMES.test(key) || (modifiers.length > 0 && /^[^\s{}+-]$/.test(key));
  return isKey ? macro("key", [...modifiers, key].join(" ")) : undefined;
}

/** Trimming seldom changes the text. Any other modifier does, and no macro here does the same. */
export function withModifiers(piece: Piece, modifiers: readonly string[]): Piece[] {
  const changing = modifiers.find((modifier) => modifier !== "trim" && modifier !== "raw");
  if (changing) throw new Untranslatable(`The modifier “${changing}” has no equal here.`);
  return modifiers.includes("trim") ? [piece, warning("Its value is no longer trimmed.")] : [piece];
}

export function clipboardAt(offset: number): Piece {
  if (offset > 0) throw new Untranslatable("It reads the clipboard's history, which is not kept.");
  return CLIPBOARD;
}
