// JSON with comments as pieces of its text, so that an edit costs nothing for what it leaves alone.
import { createScanner, type JSONScanner } from "jsonc-parser";

/** A value stays text until an edit goes into it. */
export type Piece = string | Collection;

export interface Entry {
  /** White space and comments, since the last comma. */
  before: string;
  /** In an object: the member's name, and all from its first quote to its value. */
  key?: { name: string; text: string } | undefined;
  value: Piece;
  /** All from the value to its comma, with the comma. Empty if it has none. */
  comma: string;
}

export interface Collection {
  isObject: boolean;
  entries: Entry[];
  /** White space and comments before the closing bracket. */
  tail: string;
}

const DEPTH_CHANGE: Record<string, number> = { "{": 1, "[": 1, "}": -1, "]": -1 };

/** From a value's first token to its last. */
function skipValue(scanner: JSONScanner, text: string): void {
  let depth = 0;
  do {
    if (depth > 0) scanner.scan();
    depth += DEPTH_CHANGE[text.charAt(scanner.getTokenOffset())] ?? 0;
  } while (depth > 0 && scanner.getPosition() < text.length);
}

/** Splits one level of a valid object or list. */
export function split(text: string): Collection {
  const isObject = text.startsWith("{");
  const scanner = createScanner(text, true);
  const next = (): number => (scanner.scan(), scanner.getTokenOffset());
  const entries: Entry[] = [];
  let end = 1;
  scanner.setPosition(end);
  for (let start = next(); start < text.length - 1;) {
    const before = text.slice(end, start);
    let key: Entry["key"];
    if (isObject) {
      const name = scanner.getTokenValue();
      const [, valueStart] = [next(), next()];
      key = { name, text: text.slice(start, valueStart) };
      start = valueStart;
    }
    skipValue(scanner, text);
    end = scanner.getPosition();
    const value = text.slice(start, end);
    start = next();
    const comma = text[start] === "," ? text.slice(end, start + 1) : "";
    entries.push({ before, key, value, comma });
    end += comma.length;
    if (comma) start = next();
  }
  return { isObject, entries, tail: text.slice(end, -1) };
}

export function joinEntries(entries: readonly Entry[]): string {
  const texts = entries.map(
    ({ before, key, value, comma }) => before + (key?.text ?? "") + join(value) + comma,
  );
  return texts.join("");
}

function join(piece: Piece): string {
  if (typeof piece === "string") return piece;
  const inside = joinEntries(piece.entries) + piece.tail;
  return piece.isObject ? `{${inside}}` : `[${inside}]`;
}
