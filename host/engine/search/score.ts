import type { Range } from "../popup/view.ts";
import { fold } from "../text.ts";
import {
  countLacking,
  covers,
  isSeparator,
  lacking,
  masksOf,
  type SearchFields,
  type Sieve,
} from "./sieve.ts";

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
const BEST_WHOLE = SUBSTRING + AT_WORD_START + IN_FILE_NAME;
const SCATTERED = 250;
const FOR_EACH_GAP = 4;
/** A longer key scores less, up to this length. */
const LONG_KEY = 100;
/** Scattered letters score less than this. */
export const LEAST_UNSCATTERED = FUZZY + SUBSTRING - LONG_KEY;
const BONUS = { key: 120, label: 80 };
/** Letters strewn further apart than this, on average, are chance and no match. */
const WIDEST_GAP = { key: 24, label: 4, rest: 0 };

/** A word of the query, or the whole of it, with its masks. */
interface Term {
  text: string;
  characters: number;
  initial: number;
  pairs: number;
  evenPairs: number;
  oddPairs: number;
  firstPair: number;
}

export interface Query {
  whole: Term;
  terms: readonly Term[];
  /** Scattered letters match too. */
  scatters: boolean;
}

function termOf(text: string): Term {
  const folded = fold(text);
  const { characters, evenPairs, oddPairs } = masksOf(folded);
  const initial = masksOf(folded.charAt(0)).characters;
  const firstPair = masksOf(folded.slice(0, 2)).firstPairs;
  return { text, characters, initial, pairs: evenPairs | oddPairs, evenPairs, oddPairs, firstPair };
}

export function queryOf(words: readonly string[], scatters = true): Query {
  return { whole: termOf(words.join(" ")), terms: Array.from(words, termOf), scatters };
}

function startsWord(text: string, index: number): boolean {
  return index === 0 || isSeparator(text.charCodeAt(index - 1));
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
  return Math.max(SCATTERED + bonus - gaps * FOR_EACH_GAP, 1);
}

// Each makes one test of all its masks, since every further test is a branch that is mispredicted.
function mayBeInKey(sieve: Sieve, term: Term): boolean {
  const pairs =
    lacking(sieve.keyEvenPairs, term.evenPairs) | lacking(sieve.keyOddPairs, term.oddPairs);
  return (pairs | lacking(sieve.keyCharacters, term.characters)) === 0;
}

function mayBeInLabel(sieve: Sieve, term: Term): boolean {
  const pairs =
    lacking(sieve.labelEvenPairs, term.evenPairs) | lacking(sieve.labelOddPairs, term.oddPairs);
  return (pairs | lacking(sieve.labelCharacters, term.characters)) === 0;
}

function mayBeInRest(sieve: Sieve, term: Term): boolean {
  const pairs =
    lacking(sieve.restEvenPairs, term.evenPairs) | lacking(sieve.restOddPairs, term.oddPairs);
  return (pairs | lacking(sieve.restCharacters, term.characters)) === 0;
}

function scoreTermWhole(fields: SearchFields, sieve: Sieve, term: Term, needed: number): number {
  const atBest = covers(sieve.firstPairs, term.firstPair) ? BEST_WHOLE : BEST_WHOLE - AT_WORD_START;
  if (needed >= atBest + BONUS.key) return 0;
  let best = mayBeInKey(sieve, term) ? scoreWhole(fields.key, term.text, BONUS.key) : 0;
  if (best >= SUBSTRING + AT_WORD_START || needed >= atBest + BONUS.label) return best;
  if (mayBeInLabel(sieve, term)) {
    best = Math.max(best, scoreWhole(fields.label, term.text, BONUS.label));
  }
  if (best > 0 || needed >= atBest || !mayBeInRest(sieve, term)) return best;
  return scoreWhole(fields.rest, term.text, 0);
}

/** Each pair of the term that a field lacks is at least one gap, and with none it would be whole. */
function scatteredAtBest(pairs: number, term: Term, bonus: number): number {
  return SCATTERED + bonus - Math.max(countLacking(pairs, term.pairs), 1) * FOR_EACH_GAP;
}

function scoreTermScattered(
  fields: SearchFields,
  sieve: Sieve,
  term: Term,
  needed: number,
): number {
  const { text, characters } = term;
  if (needed >= SCATTERED + BONUS.key) return 0;
  const isKeyWorthIt =
    covers(sieve.keyCharacters, characters) &&
    needed < scatteredAtBest(sieve.keyEvenPairs | sieve.keyOddPairs, term, BONUS.key);
  const inKey = isKeyWorthIt ? scoreScattered(fields.key, text, BONUS.key, WIDEST_GAP.key) : 0;
  const isLabelWorthIt =
    covers(sieve.labelCharacters, characters) &&
    Math.max(needed, inKey) <
      scatteredAtBest(sieve.labelEvenPairs | sieve.labelOddPairs, term, BONUS.label);
  if (!isLabelWorthIt) return inKey;
  return Math.max(inKey, scoreScattered(fields.label, text, BONUS.label, WIDEST_GAP.label));
}

/**
 * Higher is better, and 0 is no match. Every term must match, in any order.
 * What cannot score above `needed` may be given 0, which spares most of the work in a long list.
 */
export function score(fields: SearchFields, sieve: Sieve, query: Query, needed: number): number {
  const { whole, terms } = query;
  const mayStartKey = covers(sieve.keyInitial, whole.initial) && mayBeInKey(sieve, whole);
  const shortness = -Math.min(sieve.keyLength, LONG_KEY);
  if (mayStartKey && fields.key.startsWith(whole.text)) {
    return fields.key.length === whole.text.length ? EXACT_KEY : KEY_PREFIX + shortness;
  }
  const bestOfTerm = BEST_WHOLE + BONUS.key;
  const neededByTerms = needed - FUZZY - shortness;
  if (neededByTerms >= bestOfTerm) return 0;
  // What the next term must score, if all that follow it score their best.
  let neededByNext = bestOfTerm - (bestOfTerm - neededByTerms) * terms.length;
  let total = 0;
  for (const term of terms) {
    let termScore = scoreTermWhole(fields, sieve, term, neededByNext);
    if (termScore === 0 && query.scatters) {
      termScore = scoreTermScattered(fields, sieve, term, neededByNext);
    }
    if (termScore === 0 || termScore <= neededByNext) return 0;
    total += termScore;
    neededByNext += bestOfTerm - termScore;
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
