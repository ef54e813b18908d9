import { closest, distance } from "fastest-levenshtein";

/** The share of a key's letters that may be wrong. */
const TOLERANCE = 1 / 3;
const LONGEST_KEY = 100;

/** A sentence to follow a warning, if one of the known keys was probably meant. */
export function suggestKey(written: string, known: readonly string[]): string {
  const key = written.slice(0, LONGEST_KEY).toLowerCase();
  const nearest = closest(key, known);
  const isNear = distance(key, nearest) <= Math.ceil(nearest.length * TOLERANCE);
  return isNear ? ` Did you mean "${nearest}"?` : "";
}
