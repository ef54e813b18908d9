import Fuse from "fuse.js/basic";
import { Best } from "./best.ts";
import type { Entry, ItemIndex } from "./item-index.ts";
import { openSieve, countLacking, masksOf } from "./sieve.ts";
import { type Steps, stretchesOf } from "./steps.ts";

/** fuse.js takes tens of microseconds an item, so it sees only the likeliest few. */
const CANDIDATES = 40;
const SHORTEST_QUERY = 4;
const LONGEST_QUERY = 32;
/** Two letters swapped are two errors to fuse.js. */
const errorsAllowed = (query: string): number => (query.length < 5 ? 1 : 2);

function sharedPairs(text: string, pairs: readonly string[]): number {
  // One slip cannot spoil both ends, and looking at those first rules most items out.
  if (!text.includes(pairs[0] ?? "") && !text.includes(pairs.at(-1) ?? "")) return 0;
  let count = 0;
  for (const pair of pairs) if (text.includes(pair)) count++;
  return count;
}

/** Finds items whose key or label is a slip of the finger away from a folded query. */
export class TypoSearch {
  readonly #candidates = new Best<Entry>(CANDIDATES);
  readonly #query: string;
  readonly #accepts: (entry: Entry) => boolean;
  readonly #characters: number;
  readonly #pairs: string[];
  readonly #pairMask: number;

  constructor(query: string, accepts: (entry: Entry) => boolean) {
    this.#query = query;
    this.#accepts = accepts;
    const { characters, evenPairs, oddPairs } = masksOf(query);
    this.#characters = characters;
    this.#pairs = Array.from({ length: query.length - 1 }, (_, at) => query.slice(at, at + 2));
    this.#pairMask = evenPairs | oddPairs;
  }

  *gather(indexes: readonly ItemIndex[]): Steps {
    if (this.#query.length < SHORTEST_QUERY || this.#query.length > LONGEST_QUERY) return;
    for (const index of indexes) {
      for (const [start, end] of stretchesOf(index.entries)) {
        this.#gatherStretch(index, start, end);
        yield;
      }
    }
  }

  /** Those of the gathered items that are near enough, nearest first. */
  nearMisses(): Entry[] {
    const fuse = new Fuse(this.#candidates.values(), {
      keys: ["key", "label"],
      threshold: errorsAllowed(this.#query) / this.#query.length,
      ignoreLocation: true,
    });
    return fuse.search(this.#query).map(({ item }) => item);
  }

  #gatherStretch({ entries, sieves }: ItemIndex, start: number, end: number): void {
    const sieve = openSieve();
    for (let place = start; place < end; place++) {
      const entry = entries[place];
      if (entry === undefined) continue;
      sieves.read(place, sieve);
      const keyPairs = sieve.keyEvenPairs | sieve.keyOddPairs;
      const labelPairs = sieve.labelEvenPairs | sieve.labelOddPairs;
      const hasKeyChance = this.#hasChance(sieve.keyCharacters, keyPairs);
      const hasLabelChance = this.#hasChance(sieve.labelCharacters, labelPairs);
      const likeness = Math.max(
        hasKeyChance ? sharedPairs(entry.key, this.#pairs) : 0,
        hasLabelChance ? sharedPairs(entry.label, this.#pairs) : 0,
      );
      if (likeness <= this.#candidates.floor) continue;
      if (this.#accepts(entry)) this.#candidates.add(entry, likeness);
    }
  }

  /** By its masks, a field could be among the candidates. */
  #hasChance(characters: number, pairs: number): boolean {
    if (countLacking(characters, this.#characters) > 1) return false;
    return this.#pairs.length - countLacking(pairs, this.#pairMask) > this.#candidates.floor;
  }
}
