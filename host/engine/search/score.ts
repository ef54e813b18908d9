import type { Range } from "../popup-view.ts";
import type { SearchFields } from "./item-index.ts";

// Written here because the fast fuzzy libraries stop ranking once a query matches thousands of
// items, which a first letter does, and drop the punctuation that keys such as `->` are made of.

/** The tiers lie further apart than any bonus reaches, so nothing rises out of its tier. */
export const EXACT_KEY = 30_000;
const KEY_PREFIX = 20_000;
export const FUZZY = 10_000;

const SUBSTRING = 600;
const AT_WORD_START = 200;
const IN_FILE_NAME = 150;
const SCATTERED = 250;
const FIELD_BONUS = { key: 120, label: 80, rest: 0 };
/** Letters strewn further apart than this, on average, are chance and no match. */
const WIDEST_GAP = { key: 24, label: 4, rest: 0 };

function startsWord(text: string, index: number): boolean {
  if (index === 0) return true;
  const before = text.charCodeAt(index - 1);
  const isLetterOrDigit =
    (before >= 97 && before <= 122) ||
    (before >= 65 && before <= 90) ||
    (before >= 48 && before <= 57);
  return !isLetterOrDigit && before < 128;
}

/** Where a term stands whole: by preference in a path's last part, and at the start of a word. */
function findSubstring(text: string, term: string): number {
  const first = text.indexOf(term);
  if (first < 0) return first;
  const nameStart = text.lastIndexOf("/") + 1;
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

function scoreField(text: string, term: string, bonus: number, widestGap: number): number {
  if (text.length < term.length) return 0;
  const found = findSubstring(text, term);
  if (found >= 0) {
    const wordBonus = startsWord(text, found) ? AT_WORD_START : 0;
    const nameBonus = text.includes("/", found + term.length) ? 0 : IN_FILE_NAME;
    return SUBSTRING + bonus + wordBonus + nameBonus;
  }
  const span = widestGap === 0 ? 0 : scatteredSpan(text, term);
  const gaps = span - term.length;
  if (span === 0 || gaps > widestGap * (term.length - 1)) return 0;
  return Math.max(SCATTERED + bonus - gaps * 4, 1);
}

/** `scatters` is false when only a whole stretch could score enough. */
function scoreTerm(fields: SearchFields, term: string, scatters: boolean): number {
  const inKey = scoreField(fields.key, term, FIELD_BONUS.key, scatters ? WIDEST_GAP.key : 0);
  if (inKey >= SUBSTRING + AT_WORD_START) return inKey;
  const inLabel = scoreField(
    fields.label,
    term,
    FIELD_BONUS.label,
    scatters ? WIDEST_GAP.label : 0,
  );
  const best = Math.max(inKey, inLabel);
  if (best >= SUBSTRING) return best;
  return Math.max(best, scoreField(fields.rest, term, FIELD_BONUS.rest, WIDEST_GAP.rest));
}

/**
 * Higher is better, and 0 is no match. Every term must match, in any order.
 * What cannot score above `needed` may be given 0, which spares most of the work in a long list.
 */
export function score(
  fields: SearchFields,
  query: string,
  terms: readonly string[],
  needed: number,
): number {
  const shortness = -Math.min(fields.key.length, 100);
  if (fields.key.startsWith(query)) {
    return fields.key.length === query.length ? EXACT_KEY : KEY_PREFIX + shortness;
  }
  const neededByTerms = needed - FUZZY - shortness;
  if (neededByTerms >= SUBSTRING + FIELD_BONUS.key + AT_WORD_START + IN_FILE_NAME) return 0;
  const scatters = terms.length > 1 || neededByTerms < SCATTERED + FIELD_BONUS.key;
  let total = 0;
  for (const term of terms) {
    const termScore = scoreTerm(fields, term, scatters);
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
    if (scoreField(text, term, 0, WIDEST_GAP[field]) === 0) continue;
    const found = text.startsWith(term) ? 0 : findSubstring(text, term);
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
