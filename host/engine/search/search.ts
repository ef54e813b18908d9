import { fold } from "../text.ts";
import { Best } from "./best.ts";
import { type Entry, searchFields } from "./item-index.ts";
import { EXACT_KEY, FUZZY, type Query, queryOf, score } from "./score.ts";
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

/**
 * The best matches for one query. Its loop stands alone and its fields never change their type,
 * since V8 would otherwise compile the loop afresh in the middle of a search.
 */
class Ranking {
  readonly best: Best<Entry>;
  readonly #typed: string;
  readonly #wanted: Query;
  readonly #options: Pick<SearchOptions, "caseSensitive" | "accepts" | "familiarity" | "prefer">;

  constructor(typed: string, wanted: Query, options: SearchOptions) {
    const { limit, caseSensitive, accepts, familiarity, prefer } = options;
    this.best = new Best(limit);
    this.#typed = typed;
    this.#wanted = wanted;
    this.#options = { caseSensitive, accepts, familiarity, prefer };
  }

  addAll(entries: readonly Entry[]): void {
    const { characters } = this.#wanted.whole;
    entries.forEach((entry) => covers(entry.characters, characters) && this.#add(entry));
  }

  #add(entry: Entry): void {
    const { caseSensitive, accepts, familiarity, prefer } = this.#options;
    const { best } = this;
    const fields = caseSensitive ? searchFields(entry.item) : entry;
    const isPreferred = prefer !== undefined && entry.item.kind === prefer;
    const bonus = familiarity(entry) * FAMILIAR_BONUS + (isPreferred ? PREFERRED_BONUS : 0);
    const standing = standingOf(entry);
    const needed = best.floor - bonus - standing;
    const match =
      this.#wanted.terms.length === 0 ? FUZZY : score(fields, entry, this.#wanted, needed);
    if (match === 0) return;
    const total =
      match + bonus + (match === EXACT_KEY ? exactKeyBonus(entry, this.#typed) : standing);
    if (total > best.floor && accepts(entry)) best.add(entry, total);
  }
}

/** Exact key first, then prefix, then fuzzy, then typos. An empty query keeps the items' order. */
export function search(
  lists: readonly (readonly Entry[])[],
  typed: string,
  options: SearchOptions,
): Entry[] {
  const wanted = queryOf(queryTerms(typed, options.caseSensitive));
  const ranking = new Ranking(typed, wanted, options);
  for (const entries of lists) ranking.addAll(entries);

  const found = ranking.best.values();
  if (found.length >= FEW_MATCHES || options.caseSensitive || options.typos === false) return found;
  const typos = findTypos(
    lists,
    wanted.whole.text,
    (entry) => !found.includes(entry) && options.accepts(entry),
  );
  return [...found, ...typos].slice(0, options.limit);
}
