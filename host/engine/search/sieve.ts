// Bit masks of what a text contains. A field that lacks a bit of a term's mask cannot match it,
// which rules most fields out without reading them. 30 bits keep a mask a small integer in V8.
const BITS = 30;
const LETTERS = 26;
const SPACE = 32;

/** The texts that an item is found by. */
export interface SearchFields {
  key: string;
  label: string;
  /** The abbreviation, the description and the keywords. */
  rest: string;
}

/** The masks of an item's fields. */
export interface Sieve {
  keyCharacters: number;
  labelCharacters: number;
  restCharacters: number;
  keyInitial: number;
  /** Not a mask, but reading it from the key would cost one more trip to memory. */
  keyLength: number;
  /** The first pair of each word, in all three fields. */
  firstPairs: number;
  /** A field would half fill one mask, so its pairs are shared out between two. */
  keyEvenPairs: number;
  keyOddPairs: number;
  labelEvenPairs: number;
  labelOddPairs: number;
  restEvenPairs: number;
  restOddPairs: number;
}

/** The masks of one text. */
export interface Masks {
  /** One bit for each letter, with other characters sharing the rest. */
  characters: number;
  /** One bit for each pair of neighbouring characters, in one of the two. */
  evenPairs: number;
  oddPairs: number;
  /** Those of the pairs that start a word. */
  firstPairs: number;
}

/** Whether a word starts after this character. */
export function isSeparator(code: number): boolean {
  const isLetterOrDigit =
    (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57);
  return !isLetterOrDigit && code < 128;
}

function characterBit(code: number): number {
  if (code >= 97 && code <= 122) return 1 << (code - 97);
  return code === SPACE ? 0 : 1 << (LETTERS + (code % (BITS - LETTERS)));
}

/** In one pass, since every item goes through it at the start. */
export function masksOf(folded: string): Masks {
  const masks = { characters: 0, evenPairs: 0, oddPairs: 0, firstPairs: 0 };
  let second = SPACE;
  let first = SPACE;
  for (let index = 0; index < folded.length; index++) {
    const startsWord = isSeparator(first);
    first = second;
    second = folded.charCodeAt(index);
    masks.characters |= characterBit(second);
    if (index === 0) continue;
    const hash = first * 23 + second;
    const bit = 1 << ((hash >> 1) % BITS);
    // Without a branch, which no processor could predict.
    masks.oddPairs |= bit * (hash & 1);
    masks.evenPairs |= bit * (~hash & 1);
    if (startsWord) masks.firstPairs |= bit;
  }
  return masks;
}

export function sieveOf(folded: SearchFields): Sieve {
  const key = masksOf(folded.key);
  const label = masksOf(folded.label);
  const rest = masksOf(folded.rest);
  return {
    keyCharacters: key.characters,
    labelCharacters: label.characters,
    restCharacters: rest.characters,
    keyInitial: folded.key === "" ? 0 : characterBit(folded.key.charCodeAt(0)),
    keyLength: folded.key.length,
    firstPairs: key.firstPairs | label.firstPairs | rest.firstPairs,
    keyEvenPairs: key.evenPairs,
    keyOddPairs: key.oddPairs,
    labelEvenPairs: label.evenPairs,
    labelOddPairs: label.oddPairs,
    restEvenPairs: rest.evenPairs,
    restOddPairs: rest.oddPairs,
  };
}

/** One that rules nothing out. It also serves to be filled from a table. */
export function openSieve(keyLength = 0): Sieve {
  const all = (1 << BITS) - 1;
  return {
    keyCharacters: all,
    labelCharacters: all,
    restCharacters: all,
    keyInitial: all,
    keyLength,
    firstPairs: all,
    keyEvenPairs: all,
    keyOddPairs: all,
    labelEvenPairs: all,
    labelOddPairs: all,
    restEvenPairs: all,
    restOddPairs: all,
  };
}

export function lacking(mask: number, wanted: number): number {
  return wanted & ~mask;
}

export function covers(mask: number, wanted: number): boolean {
  return lacking(mask, wanted) === 0;
}

export function countLacking(mask: number, wanted: number): number {
  let count = 0;
  for (let bits = lacking(mask, wanted); bits !== 0; bits &= bits - 1) count++;
  return count;
}
