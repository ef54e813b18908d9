import { fold } from "../text.ts";

// Texts are read as they are, through two tables. A folded copy would cost more than the search.
const UNKNOWN = 0;
const GAP = 1;
const LETTER = 2;
/** Of a script with no spaces, in which a word may start anywhere. */
const UNSPACED = 3;

const LETTER_OR_DIGIT = /[\p{L}\p{M}\p{N}]/u;
const UNSPACED_SCRIPT =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** By UTF-16 unit, filled as they are met. */
const kinds = new Uint8Array(0x1_00_00);
const foldedUnits = new Uint16Array(0x1_00_00);

function learnFolded(code: number): number {
  foldedUnits[code] = fold(String.fromCharCode(code)).charCodeAt(0);
  return foldedUnits[code];
}

export function foldedAt(text: string, index: number): number {
  const code = text.charCodeAt(index);
  return foldedUnits[code] || learnFolded(code);
}

function learnKind(code: number): number {
  const character = String.fromCharCode(code);
  const letterKind = UNSPACED_SCRIPT.test(character) ? UNSPACED : LETTER;
  kinds[code] = LETTER_OR_DIGIT.test(character) ? letterKind : GAP;
  return kinds[code];
}

function kindAt(text: string, index: number): number {
  if (index < 0 || index >= text.length) return GAP;
  const code = text.charCodeAt(index);
  const kind = kinds[code] ?? UNKNOWN;
  return kind === UNKNOWN ? learnKind(code) : kind;
}

export function isInWord(text: string, index: number): boolean {
  return kindAt(text, index) !== GAP;
}

/** The next place at or after `from` where a word starts, or -1. */
export function nextWord(text: string, from: number): number {
  let before = kindAt(text, from - 1);
  for (let index = from; index < text.length; index++) {
    const kind = kindAt(text, index);
    if (kind === UNSPACED || (kind === LETTER && before !== LETTER)) return index;
    before = kind;
  }
  return -1;
}

function indexInAnyCase(text: string, folded: string, from: number): number {
  const initial = folded.charCodeAt(0);
  for (let start = from; start <= text.length - folded.length; start++) {
    if (foldedAt(text, start) !== initial) continue;
    let length = 1;
    while (length < folded.length && foldedAt(text, start + length) === folded.charCodeAt(length)) {
      length++;
    }
    if (length === folded.length) return start;
  }
  return -1;
}

/** Where one of a query's terms first stands other than in the middle of a word, or -1. */
export function findAtWordStart(text: string, term: string, caseSensitive: boolean): number {
  const mayStandAnywhere = kindAt(term, 0) !== LETTER;
  let index = -1;
  do {
    index = caseSensitive ? text.indexOf(term, index + 1) : indexInAnyCase(text, term, index + 1);
  } while (index > 0 && !mayStandAnywhere && kindAt(text, index - 1) === LETTER);
  return index;
}

/** Fewer than three letters start a word of almost any text. */
export function isTelling(term: string): boolean {
  return /[\p{L}\p{M}\p{N}]{3}/u.test(term) || UNSPACED_SCRIPT.test(term);
}
