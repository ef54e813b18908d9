// Bit masks of what a text contains. A field that lacks a bit of a term's mask cannot match it,
// which rules most fields out without reading them. 30 bits keep a mask a small integer in V8.
const BITS = 30;
const LETTERS = 26;

/** The masks of an item's fields. They lie flat in its entry, to be read at one stroke. */
export interface Sieve {
  /** Of all three fields. */
  characters: number;
  keyCharacters: number;
  labelCharacters: number;
  keyInitial: number;
  /** Not a mask, but reading it from the key would cost one more trip to memory. */
  keyLength: number;
  keyPairs: number;
  labelPairs: number;
  restPairs: number;
}

/** One bit for each letter, with other characters sharing the rest. */
export function characterMask(folded: string): number {
  let mask = 0;
  for (let index = 0; index < folded.length; index++) {
    const code = folded.charCodeAt(index);
    if (code >= 97 && code <= 122) mask |= 1 << (code - 97);
    else if (code !== 32) mask |= 1 << (LETTERS + (code % (BITS - LETTERS)));
  }
  return mask;
}

/** One bit for each pair of neighbouring characters. */
export function pairMask(folded: string): number {
  let mask = 0;
  for (let index = 1; index < folded.length; index++) {
    mask |= 1 << ((folded.charCodeAt(index - 1) * 7 + folded.charCodeAt(index)) % BITS);
  }
  return mask;
}

export function covers(mask: number, wanted: number): boolean {
  return (wanted & ~mask) === 0;
}
