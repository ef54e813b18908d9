import { graphemes } from "../../engine/text.ts";

export type IconBase =
  | { type: "text"; text: string }
  | { type: "image"; url: string }
  | { type: "iconify"; name: string }
  | { type: "symbol"; name: string }
  /** Such as a file that is missing, or a text too long for an icon. */
  | { type: "unknown" };

const FLAGS = [
  "square",
  "circle",
  "search",
  "filled",
  "strike",
  "monospaced",
  "text",
  "flip-x",
  "flip-y",
  "preserve-color",
  "preserve-aspect",
] as const;
const AMOUNTS = ["move-x", "move-y", "scale", "rotate"] as const;

type Flag = (typeof FLAGS)[number];
type Amount = (typeof AMOUNTS)[number];

export interface IconSpecifier {
  base: IconBase;
  flags: Partial<Record<Flag, boolean>>;
  amounts: Partial<Record<Amount, number>>;
}

const MAX_TEXT_CHARACTERS = 3;
/** Something must follow it, so that the last word is always the base. */
const MODIFIER = /^([a-z_-]+)(?:=(\S*))?\s+(?=\S)/i;

/** Of a text icon's letters, by their number, in the icon's height. */
export const LETTER_SIZES = [1, 1, 0.74, 0.54];

export function isEmoji(text: string): boolean {
  return /\p{Emoji_Presentation}|\uFE0F|\p{Regional_Indicator}/u.test(text);
}

export function svgUrl(markup: string): string {
  // An image, unlike markup in a page, is not drawn without its namespace.
  const hasNamespace = markup.includes("xmlns=");
  const whole = hasNamespace
    ? markup
    : markup.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"');
  return `data:image/svg+xml,${encodeURIComponent(whole.toWellFormed())}`;
}

function parseBase(base: string): IconBase {
  if (base.startsWith("svg:")) return { type: "image", url: svgUrl(base.slice(4).trim()) };
  if (/^data:image\//i.test(base)) return { type: "image", url: base };
  if (base.startsWith("symbol:")) return { type: "symbol", name: base.slice(7) };
  const name = /^(?:iconify:)?(?!text:|file:)([a-z0-9-]{2,}:[a-z0-9-]+)$/.exec(base)?.[1];
  if (name) return { type: "iconify", name };
  const text = base.replace(/^text:/, "");
  const fits = text !== "" && graphemes(text.slice(0, 100)).length <= MAX_TEXT_CHARACTERS;
  return fits ? { type: "text", text } : { type: "unknown" };
}

/** Reads PopClip's icon syntax, such as `circle filled Q`. A bare Iconify name is a base too. */
export function parseIcon(specifier: string): IconSpecifier {
  const modifiers: Omit<IconSpecifier, "base"> = { flags: {}, amounts: {} };
  let rest = specifier.trim();
  for (let match = MODIFIER.exec(rest); match; match = MODIFIER.exec(rest)) {
    const [whole, written = "", value] = match;
    const name = written.toLowerCase().replaceAll("_", "-");
    const flag = FLAGS.find((known) => known === name);
    const amount = AMOUNTS.find((known) => known === name);
    const number = Number.parseFloat(value ?? "");
    if (flag) modifiers.flags[flag] = value !== "0" && value !== "false";
    else if (amount && Number.isFinite(number)) modifiers.amounts[amount] = number;
    else if (rest.length <= MAX_TEXT_CHARACTERS) break;
    rest = rest.slice(whole.length);
  }
  return { ...modifiers, base: parseBase(rest) };
}

export function initialsOf(title: string): string {
  const words = title.match(/[\p{L}\p{N}]+/gu) ?? ["?"];
  return words
    .slice(0, 2)
    .map((word) => Array.from(word)[0]?.toUpperCase())
    .join("");
}
