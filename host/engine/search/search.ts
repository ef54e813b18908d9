import { fold } from "../text.ts";
import { Best } from "./best.ts";
import { type Entry, type ItemIndex, searchFields, type SourceInfo } from "./item-index.ts";
import { EXACT_KEY, FUZZY, LEAST_UNSCATTERED, type Query, queryOf, score } from "./score.ts";
import { isFallback, type Shelf } from "./shelf.ts";
import { openSieve, covers, type Sieve } from "./sieve.ts";
import { type Steps, stretchesOf } from "./steps.ts";
import { TypoSearch } from "./typos.ts";

export interface SearchOptions {
  limit: number;
  caseSensitive: boolean;
  /** Asked only of items that would make the list. */
  accepts(entry: Entry): boolean;
  /** The items that have been used, each with how often and how lately, from 0 to 1. */
  familiar: ReadonlyMap<Entry, number>;
  /** Items of this kind come before all others. */
  prefer?: string | undefined;
  /** Whether scattered letters match. Default: true. */
  scatters?: boolean;
  /** Whether to fall back on near misses. Default: true. */
  typos?: boolean;
}

/** Habit outweighs where in an item the query stands, but hardly lifts scattered letters over that. */
const FAMILIAR_BONUS = { strong: 2100, weak: 700 };
/** Among like matches, an item that is always there comes before one of a project's thousands of files. */
const STEADY_BONUS = 100;
const PREFERRED_BONUS = EXACT_KEY * 2;
/** With fewer matches than this, the query may be a typo. */
const FEW_MATCHES = 3;
const FAMILIAR_IN_A_STEP = 500;

export function queryTerms(query: string, caseSensitive: boolean): string[] {
  return (caseSensitive ? query : fold(query)).split(/\s+/).filter(Boolean);
}

/** Among equal keys, the same case wins, and then an item that does not depend on a scan. */
function exactKeyBonus(entry: Entry, query: string, familiarity: number): number {
  const { item, source } = entry;
  return (
    (item.key === query ? 8000 : 0) +
    (source.loadsAtStart ? 4000 : 0) +
    (isFallback(entry) ? 0 : 800) +
    familiarity * FAMILIAR_BONUS.weak
  );
}

function bestStandingIn(source: SourceInfo): number {
  return source.loadsAtStart ? STEADY_BONUS : 0;
}

function bonusOf(entry: Entry, match: number, familiarity: number): number {
  const isYielding = !entry.source.loadsAtStart && isFallback(entry);
  const standing = isYielding ? -STEADY_BONUS : bestStandingIn(entry.source);
  const isScattered = match !== FUZZY && match < LEAST_UNSCATTERED;
  return standing + familiarity * (isScattered ? FAMILIAR_BONUS.weak : FAMILIAR_BONUS.strong);
}

/**
 * Exact key first, then prefix, then fuzzy, then typos. An empty query keeps the items' order.
 * Its loop stands alone and its fields never change their type, since V8 would otherwise compile the
 * loop afresh in the middle of a search.
 */
export class NameSearch {
  readonly #best: Best<Entry>;
  readonly #typed: string;
  readonly #wanted: Query;
  readonly #options: SearchOptions;
  readonly #sieve = openSieve();
  #nearMisses: Entry[] = [];

  constructor(typed: string, options: SearchOptions) {
    const { limit, caseSensitive, accepts, familiar, prefer } = options;
    const { scatters = true, typos = true } = options;
    this.#best = new Best(limit);
    this.#typed = typed;
    this.#wanted = queryOf(queryTerms(typed, caseSensitive), scatters);
    this.#options = { limit, caseSensitive, accepts, familiar, prefer, scatters, typos };
  }

  /** So far, best first. */
  found(): Entry[] {
    return [...this.#best.values(), ...this.#nearMisses].slice(0, this.#options.limit);
  }

  *run(lists: readonly Pick<Shelf, "info" | "index">[]): Steps {
    yield* this.#rankFamiliar(new Set(lists.map(({ info }) => info)));
    for (const { info, index } of lists) {
      for (const [start, end] of stretchesOf(index.entries)) {
        if (this.#isPastBettering(info)) break;
        this.#rankStretch(index, start, end, bestStandingIn(info));
        yield;
      }
    }

    const { caseSensitive, typos, accepts } = this.#options;
    const found = this.#best.values();
    if (found.length >= FEW_MATCHES || caseSensitive || !typos) return;
    const isNew = (entry: Entry): boolean => !found.includes(entry) && accepts(entry);
    const search = new TypoSearch(this.#wanted.whole.text, isNew);
    yield* search.gather(lists.map(({ index }) => index));
    this.#nearMisses = search.nearMisses();
  }

  /** They go first, so that the long lists need no look-up for each item. */
  *#rankFamiliar(sources: ReadonlySet<SourceInfo>): Steps {
    let count = 0;
    for (const [entry, familiarity] of this.#options.familiar) {
      const match = sources.has(entry.source)
        ? this.#match(entry, openSieve(entry.key.length), 0)
        : 0;
      if (match > 0) this.#add(entry, match, familiarity);
      if (++count % FAMILIAR_IN_A_STEP === 0) yield;
    }
  }

  /** An empty query needs only the head of a list. */
  #isPastBettering(source: SourceInfo): boolean {
    const isUnranked = this.#wanted.terms.length === 0 && this.#options.prefer === undefined;
    return isUnranked && this.#best.floor >= FUZZY + bestStandingIn(source);
  }

  #rankStretch({ entries, sieves }: ItemIndex, start: number, end: number, standing: number): void {
    const { characters } = this.#wanted.whole;
    for (let place = start; place < end; place++) {
      const entry = entries[place];
      if (entry === undefined || !covers(sieves.charactersAt(place), characters)) continue;
      sieves.read(place, this.#sieve);
      // A fraction would be put on the heap for each call.
      const needed = (this.#best.floor | 0) - standing - this.#preference(entry);
      const match = this.#match(entry, this.#sieve, needed);
      if (match === 0 || (match <= needed && match !== EXACT_KEY)) continue;
      if (!this.#options.familiar.has(entry)) this.#add(entry, match, 0);
    }
  }

  #preference(entry: Entry): number {
    const { prefer } = this.#options;
    return prefer !== undefined && entry.item.kind === prefer ? PREFERRED_BONUS : 0;
  }

  #match(entry: Entry, sieve: Sieve, needed: number): number {
    if (this.#wanted.terms.length === 0) return FUZZY;
    const fields = this.#options.caseSensitive ? searchFields(entry.item) : entry;
    return score(fields, sieve, this.#wanted, needed);
  }

  #add(entry: Entry, match: number, familiarity: number): void {
    const bonus =
      match === EXACT_KEY
        ? exactKeyBonus(entry, this.#typed, familiarity)
        : bonusOf(entry, match, familiarity);
    const total = match + bonus + this.#preference(entry);
    if (total > this.#best.floor && this.#options.accepts(entry)) this.#best.add(entry, total);
  }
}
