import type { Range } from "../popup/view.ts";
import { fold } from "../text.ts";
import type { SearchFields } from "./item-index.ts";
import { characterMask, covers, pairMask, type Sieve } from "./sieve.ts";

// Written here because the fast fuzzy libraries stop ranking once a query matches thousands of
// items, which a first letter does, and drop the punctuation that keys such as `->` are made of.

/** The tiers lie further apart than any bonus reaches, so nothing rises out of its tier. */
export const EXACT_KEY = 30_000;
const KEY_PREFIX = 20_000;
export const FUZZY = 10_000;

const SLASH = "/".charCodeAt(0);

const SUBSTRING = 600;
const AT_WORD_START = 200;
const IN_FILE_NAME = 150;
const SCATTERED = 250;
const BONUS = { key: 120, label: 80 };
/** Letters strewn further apart than this, on average, are chance and no match. */
const WIDEST_GAP = { key: 24, label: 4, rest: 0 };

/** A word of the query, or the whole of it, with its masks. */
interface Term {
  text: string;
  characters: number;
  initial: number;
  pairs: number;
}

export interface Query {
  whole: Term;
  terms: readonly Term[];
}

function termOf(text: string): Term {
  const folded = fold(text);
  const initial = characterMask(folded.charAt(0));
  return { text, characters: characterMask(folded), initial, pairs: pairMask(folded) };
}

export function queryOf(words: readonly string[]): Query {
  return { whole: termOf(words.join(" ")), terms: Array.from(words, termOf) };
}

function startsWord(text: string, index: number): boolean {
  if (index === 0) return true;
  const before = text.charCodeAt(index - 1);
  const isLetterOrDigit =
    (before >= 97 && before <= 122) ||
    (before >= 65 && before <= 90) ||
    (before >= 48 && before <= 57);
  return !isLetterOrDigit && before < 128;
}

/** `lastIndexOf` leaves compiled code for the runtime, and takes several times as long. */
function startOfName(path: string): number {
  let start = path.length;
  while (start > 0 && path.charCodeAt(start - 1) !== SLASH) start--;
  return start;
}

/** Where a term stands whole: by preference in a path's last part, and at the start of a word. */
function findSubstring(text: string, term: string): number {
  const first = text.indexOf(term);
  if (first < 0) return first;
  const nameStart = startOfName(text);
  const inName = first >= nameStart ? first : text.indexOf(term, nameStart);
  const found = inName < 0 ? first : inName;
  if (startsWord(text, found)) return found;
  const next = text.indexOf(term, found + 1);
  return next >= 0 && startsWord(text, next) ? next : found;
}

/**
 * The length of a tight stretch that has the term's characters in order, or 0. It looks from the
 * end, which favours a path's file name, then tightens from the start that it found.
 */
function scatteredSpan(text: string, term: string, positions?: number[]): number {
  let start = text.length;
  for (let index = term.length - 1; index >= 0; index--) {
    const wanted = term.charCodeAt(index);
    do start--;
    while (start >= 0 && text.charCodeAt(start) !== wanted);
    if (start < 0) return 0;
  }
  let end = start;
  for (let index = 0; index < term.length; index++) {
    const wanted = term.charCodeAt(index);
    while (text.charCodeAt(end) !== wanted) end++;
    positions?.push(end);
    end++;
  }
  return end - start;
}

function scoreWhole(text: string, term: string, bonus: number): number {
  const found = findSubstring(text, term);
  if (found < 0) return 0;
  const wordBonus = startsWord(text, found) ? AT_WORD_START : 0;
  const nameBonus = text.includes("/", found + term.length) ? 0 : IN_FILE_NAME;
  return SUBSTRING + bonus + wordBonus + nameBonus;
}

function scoreScattered(text: string, term: string, bonus: number, widestGap: number): number {
  const span = scatteredSpan(text, term);
  const gaps = span - term.length;
  if (span === 0 || gaps > widestGap * (term.length - 1)) return 0;
  return Math.max(SCATTERED + bonus - gaps * 4, 1);
}

/** `scatters` is false when only a whole stretch could score enough. */
function scoreTerm(fields: SearchFields, sieve: Sieve, term: Term, scatters: boolean): number {
  const { text, characters, pairs } = term;
  const keyHasAll = covers(sieve.keyCharacters, characters);
  const labelHasAll = covers(sieve.labelCharacters, characters);

  let best = 0;
  if (keyHasAll && covers(sieve.keyPairs, pairs)) best = scoreWhole(fields.key, text, BONUS.key);
  if (best >= SUBSTRING + AT_WORD_START) return best;
  if (labelHasAll && covers(sieve.labelPairs, pairs)) {
    best = Math.max(best, scoreWhole(fields.label, text, BONUS.label));
  }
  if (best === 0 && covers(sieve.restPairs, pairs)) best = scoreWhole(fields.rest, text, 0);
  if (best > 0 || !scatters) return best;

  if (keyHasAll) best = scoreScattered(fields.key, text, BONUS.key, WIDEST_GAP.key);
  if (!labelHasAll) return best;
  return Math.max(best, scoreScattered(fields.label, text, BONUS.label, WIDEST_GAP.label));
}

/**
 * Higher is better, and 0 is no match. Every term must match, in any order.
 * What cannot score above `needed` may be given 0, which spares most of the work in a long list.
 */
export function score(
  fields: SearchFields,
  sieve: Sieve,
  { whole, terms }: Query,
  needed: number,
): number {
  const mayStartKey =
    covers(sieve.keyInitial, whole.initial) &&
    covers(sieve.keyCharacters, whole.characters) &&
    covers(sieve.keyPairs, whole.pairs);
  const shortness = -Math.min(sieve.keyLength, 100);
  if (mayStartKey && fields.key.startsWith(whole.text)) {
    return fields.key.length === whole.text.length ? EXACT_KEY : KEY_PREFIX + shortness;
  }
  const neededByTerms = needed - FUZZY - shortness;
  if (neededByTerms >= SUBSTRING + BONUS.key + AT_WORD_START + IN_FILE_NAME) return 0;
  const scatters = terms.length > 1 || neededByTerms < SCATTERED + BONUS.key;
  let total = 0;
  for (const term of terms) {
    const termScore = scoreTerm(fields, sieve, term, scatters);
    if (termScore === 0) return 0;
    total += termScore;
  }
  return FUZZY + total / terms.length + shortness;
}

/** The stretches of one field to highlight, in order and not overlapping. */
export function matchedRanges(
  text: string,
  terms: readonly string[],
  field: keyof SearchFields,
): Range[] {
  const positions: number[] = [];
  for (const term of terms) {
    const found = text.startsWith(term) ? 0 : findSubstring(text, term);
    if (found < 0 && scoreScattered(text, term, 0, WIDEST_GAP[field]) === 0) continue;
    if (found < 0) scatteredSpan(text, term, positions);
    else positions.push(...Array.from({ length: term.length }, (_, offset) => found + offset));
  }

  const ranges: [number, number][] = [];
  for (const position of positions.sort((one, other) => one - other)) {
    const last = ranges.at(-1);
    if (last && position <= last[1]) last[1] = position + 1;
    else ranges.push([position, position + 1]);
  }
  return ranges;
}
