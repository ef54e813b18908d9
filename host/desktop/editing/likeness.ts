// Whether a field holds a text, given what apps do to text without changing its meaning.
import type { Erasure, Insertion } from "../../engine/input.ts";
import { lowerCase } from "../../engine/text.ts";

/** The end of a text is enough to tell that all of it has come. */
export const TELLING_LENGTH = 200;

/** Leaves room for what the field adds to a text: indents, bullets, empty lines. */
export const reachFor = (length: number): number => length * 2 + TELLING_LENGTH;

/** Undoes capitals, curly quotes and no-break spaces. Every offset is kept. */
export function plainly(text: string): string {
  return lowerCase(text)
    .replace(/\s/g, " ")
    .replace(/[‘’‚‛‹›]/g, "'")
    .replace(/[“”„‟«»]/g, '"')
    .replace(/[–—]/g, "-");
}

/** Fields indent, wrap, and join lines. */
export function withoutSpace(text: string): string {
  return plainly(text).replaceAll(" ", "");
}

export function stands(before: string, { text }: Pick<Erasure, "text">): boolean {
  return plainly(before).endsWith(plainly(text));
}

/** It is not an earlier, like text that stands there while the last keys are on their way. */
export function surelyStands(before: string, { text, follows }: Erasure): boolean {
  const [seen, typed] = [plainly(before), plainly(follows + text)];
  return seen.endsWith(typed) && !seen.slice(0, -1).endsWith(typed);
}

interface Erasing {
  kept: string;
  erased: string;
  isAll: boolean;
}

/**
 * The start of `erased` that is still there behind `kept`. Nothing if the field is neither. Where
 * `kept` is not all of the text before, the field may now show more from further back.
 */
export function leftOver(before: string, { kept, erased, isAll }: Erasing): string | undefined {
  const seen = plainly(before);
  const whole = plainly(kept + erased);
  if (whole.startsWith(seen) && seen.length <= kept.length) {
    return withoutSpace(seen) === withoutSpace(kept) ? "" : undefined;
  }
  const start = seen.lastIndexOf(whole.slice(0, kept.length), isAll ? 0 : seen.length);
  const rest = seen.slice(start + kept.length);
  const isStart = start >= 0 && whole.startsWith(rest, kept.length);
  return isStart ? erased.slice(0, rest.length) : undefined;
}

export function endsInText(before: string, { content }: Insertion): boolean {
  const ending = withoutSpace(content.text.slice(-TELLING_LENGTH));
  return withoutSpace(before).endsWith(ending);
}
