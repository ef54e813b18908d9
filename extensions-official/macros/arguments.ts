import type { ArgumentPart } from "@tabext/sdk";

/** An argument, or a piece of one. */
export type Parts = readonly ArgumentPart[];

const SEPARATOR_AFTER_NO_BACKSLASH = { "|": /(?<!\\)\|/, ",": /(?<!\\),/ };

/** Splits where the author wrote a separator: never after a backslash, nor in a nested value. */
export function splitParts(parts: Parts, separator: "|" | ","): Parts[] {
  let current: ArgumentPart[] = [];
  const pieces = [current];
  for (const part of parts) {
    const texts = part.isValue
      ? [part.text]
      : part.text.split(SEPARATOR_AFTER_NO_BACKSLASH[separator]);
    for (const [index, text] of texts.entries()) {
      if (index > 0) pieces.push((current = []));
      if (text !== "" || part.isValue) current.push({ text, isValue: part.isValue });
    }
  }
  return pieces;
}

/** A piece's text, without the author's outer spaces and escapes. Values stay whole. */
export function textOf(parts: Parts): string {
  const texts = parts.map((part, index) => {
    if (part.isValue) return part.text;
    let text = part.text.replace(/\\([|,])/g, "$1");
    if (index === 0) text = text.trimStart();
    if (index === parts.length - 1) text = text.trimEnd();
    return text;
  });
  return texts.join("");
}
