import type { Item } from "@tabext/sdk";
import { searchedText } from "./searched-text.ts";
import type { SearchFields } from "./sieve.ts";
import { foldedAt, isInWord, nextWord } from "./words.ts";

// A word is kept as one 32-bit number: five bits for each of its first five letters, and seven for
// its item's place in a block. Sorted, the words with one start lie side by side. No text is copied.
const LETTERS_KEPT = 5;
const LETTER_VALUES = 32;
const BLOCK_ENTRIES = 128;
/** Long texts end a block early, so that making one stays a short step. */
const BLOCK_CHARACTERS = 30_000;

/** An item with its names. */
interface Named extends SearchFields {
  item: Item;
}

/** The numbers of all words that start with some letters. */
export type WordRange = readonly [from: number, below: number];

/** `filler` stands for the letters that a short word lacks. */
function numberOf(text: string, start: number, filler: number): number {
  let number = 0;
  let isOver = false;
  for (let index = start; index < start + LETTERS_KEPT; index++) {
    isOver ||= !isInWord(text, index);
    const value = isOver ? filler : 1 + (foldedAt(text, index) % (LETTER_VALUES - 1));
    number = number * LETTER_VALUES + value;
  }
  return number;
}

export function wordRanges(text: string): WordRange[] {
  const ranges: WordRange[] = [];
  for (let start = nextWord(text, 0); start >= 0; start = nextWord(text, start + 1)) {
    const [first, last] = [numberOf(text, start, 0), numberOf(text, start, LETTER_VALUES - 1)];
    ranges.push([first * BLOCK_ENTRIES, (last + 1) * BLOCK_ENTRIES]);
  }
  return ranges;
}

/** One buffer serves every block, since garbage from indexing would stop the keys to be collected. */
let gathered = new Uint32Array(0);

/** Gives the new count. */
function gatherWords(text: string, place: number, countBefore: number): number {
  if (gathered.length < countBefore + text.length) {
    const earlier = gathered;
    gathered = new Uint32Array((countBefore + text.length) * 2);
    gathered.set(earlier);
  }
  let count = countBefore;
  for (let start = nextWord(text, 0); start >= 0; start = nextWord(text, start + 1)) {
    gathered[count++] = numberOf(text, start, 0) * BLOCK_ENTRIES + place;
  }
  return count;
}

function sortedOnce(numbers: Uint32Array): Uint32Array {
  numbers.sort();
  let count = 0;
  for (let index = 0; index < numbers.length; index++) {
    const number = numbers[index] ?? 0;
    if (count === 0 || number !== numbers[count - 1]) numbers[count++] = number;
  }
  return numbers.slice(0, count);
}

/** For each place in the block at hand, how many of the ranges it has had a word in. */
const hits = new Uint16Array(BLOCK_ENTRIES);

/** The words of a few neighbouring items: those of their names, and those of their texts. */
export class WordBlock<Entry extends Named> {
  /** Where in the list the next block starts. */
  readonly end: number;
  readonly #entries: readonly Entry[];
  readonly #start: number;
  readonly #words: Uint32Array;

  constructor(entries: readonly Entry[], start: number) {
    let [count, words, characters] = [0, 0, 0];
    for (const { key, label, rest, item } of entries.slice(start, start + BLOCK_ENTRIES)) {
      for (const text of [key, label, rest, searchedText(item)]) {
        words = gatherWords(text, count, words);
        characters += text.length;
      }
      count++;
      if (characters >= BLOCK_CHARACTERS) break;
    }
    this.end = start + count;
    this.#entries = entries;
    this.#start = start;
    this.#words = sortedOnce(gathered.subarray(0, words));
  }

  /** The items that may have a word in every range, in order. None that has is missed. */
  candidates(ranges: readonly WordRange[]): Entry[] {
    hits.fill(0);
    if (!ranges.every((range, round) => this.#countHits(range, round))) return [];
    const entries = this.#entries.slice(this.#start, this.end);
    return entries.filter((_, place) => hits[place] === ranges.length);
  }

  /** Tells whether any item is left. */
  #countHits([from, below]: WordRange, round: number): boolean {
    let isAnyLeft = false;
    for (let index = this.#firstFrom(from); index < this.#words.length; index++) {
      const word = this.#words[index] ?? below;
      if (word >= below) break;
      const place = word % BLOCK_ENTRIES;
      if (hits[place] !== round) continue;
      hits[place] = round + 1;
      isAnyLeft = true;
    }
    return isAnyLeft;
  }

  #firstFrom(from: number): number {
    let low = 0;
    let high = this.#words.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#words[middle] ?? 0) < from) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
