import { fold } from "../text.ts";
import { Best } from "./best.ts";
import { type Entry, searchFields } from "./item-index.ts";
import { EXACT_KEY, FUZZY, score, termOf } from "./score.ts";
import { isFallback } from "./shelf.ts";
import { covers } from "./sieve.ts";
import { findTypos } from "./typos.ts";

export interface SearchOptions {
  limit: number;
  caseSensitive: boolean;
  /** Asked only of items that would make the list. */
  accepts(entry: Entry): boolean;
  /** From 0 to 1: how often and how lately the item was used. */
  familiarity(entry: Entry): number;
  /** Items of this kind come before all others. */
  prefer?: string | undefined;
  /** Whether to fall back on near misses. Default: true. */
  typos?: boolean;
}

const FAMILIAR_BONUS = 700;
/** Among like matches, an item that is always there comes before one of a project's thousands of files. */
const STEADY_BONUS = 100;
const PREFERRED_BONUS = EXACT_KEY * 2;
/** With fewer matches than this, the query may be a typo. */
const FEW_MATCHES = 3;

export function queryTerms(query: string, caseSensitive: boolean): string[] {
  return (caseSensitive ? query : fold(query)).split(/\s+/).filter(Boolean);
}

/** Among equal keys, the same case wins, and then an item that does not depend on a scan. */
function exactKeyBonus(entry: Entry, query: string): number {
  const { item, source } = entry;
  return (
    (item.key === query ? 8000 : 0) +
    (source.loadsAtStart ? 4000 : 0) +
    (isFallback(entry) ? 0 : 800)
  );
}

function standingOf(entry: Entry): number {
  if (entry.source.loadsAtStart) return STEADY_BONUS;
  return isFallback(entry) ? -STEADY_BONUS : 0;
}

/** Exact key first, then prefix, then fuzzy, then typos. An empty query keeps the items' order. */
export function search(
  lists: readonly (readonly Entry[])[],
  typed: string,
  options: SearchOptions,
): Entry[] {
  const terms = queryTerms(typed, options.caseSensitive);
  const query = terms.join(" ");
  const wanted = { whole: termOf(query), terms: terms.map(termOf) };
  const best = new Best<Entry>(options.limit);

  for (const entries of lists) {
    for (const entry of entries) {
      if (!covers(entry.characters, wanted.whole.characters)) continue;
      const fields = options.caseSensitive ? searchFields(entry.item) : entry;
      const isPreferred = options.prefer !== undefined && entry.item.kind === options.prefer;
      const bonus =
        options.familiarity(entry) * FAMILIAR_BONUS + (isPreferred ? PREFERRED_BONUS : 0);
      const standing = standingOf(entry);
      const match =
        query === "" ? FUZZY : score(fields, entry, wanted, best.floor - bonus - standing);
      if (match === 0) continue;
      const total = match + bonus + (match === EXACT_KEY ? exactKeyBonus(entry, typed) : standing);
      if (total > best.floor && options.accepts(entry)) best.add(entry, total);
    }
  }

  const found = best.values();
  if (found.length >= FEW_MATCHES || options.caseSensitive || options.typos === false) return found;
  const typos = findTypos(
    lists,
    query,
    (entry) => !found.includes(entry) && options.accepts(entry),
  );
  return [...found, ...typos].slice(0, options.limit);
}
