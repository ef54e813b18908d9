import Fuse from "fuse.js/basic";
import { Best } from "./best.ts";
import type { Entry } from "./item-index.ts";
import { characterMask } from "./sieve.ts";

/** fuse.js takes tens of microseconds an item, so it sees only the likeliest few. */
const CANDIDATES = 40;
const SHORTEST_QUERY = 4;
const LONGEST_QUERY = 32;
/** Two letters swapped are two errors to fuse.js. */
const errorsAllowed = (query: string): number => (query.length < 5 ? 1 : 2);

function lacksSeveral(mask: number, wanted: number): boolean {
  const lacking = wanted & ~mask;
  return (lacking & (lacking - 1)) !== 0;
}

function sharedPairs(text: string, pairs: readonly string[]): number {
  // One slip cannot spoil both ends, and looking at those first rules most items out.
  if (!text.includes(pairs[0] ?? "") && !text.includes(pairs.at(-1) ?? "")) return 0;
  let count = 0;
  for (const pair of pairs) if (text.includes(pair)) count++;
  return count;
}

/** Finds items whose key or label is a slip of the finger away from a folded query. */
export function findTypos(
  lists: readonly (readonly Entry[])[],
  query: string,
  accepts: (entry: Entry) => boolean,
): Entry[] {
  if (query.length < SHORTEST_QUERY || query.length > LONGEST_QUERY) return [];
  const queryMask = characterMask(query);
  const pairs = Array.from({ length: query.length - 1 }, (_, at) => query.slice(at, at + 2));

  const candidates = new Best<Entry>(CANDIDATES);
  function consider(entry: Entry): void {
    const likeness = Math.max(
      lacksSeveral(entry.keyCharacters, queryMask) ? 0 : sharedPairs(entry.key, pairs),
      lacksSeveral(entry.labelCharacters, queryMask) ? 0 : sharedPairs(entry.label, pairs),
    );
    if (likeness > candidates.floor && accepts(entry)) candidates.add(entry, likeness);
  }
  for (const entries of lists) entries.forEach(consider);

  const fuse = new Fuse(candidates.values(), {
    keys: ["key", "label"],
    threshold: errorsAllowed(query) / query.length,
    ignoreLocation: true,
  });
  return fuse.search(query).map(({ item }) => item);
}
