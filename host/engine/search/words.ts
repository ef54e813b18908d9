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

/** Where a term first stands other than in the middle of a word, or -1. */
export function findAtWordStart(text: string, term: string): number {
  let index = text.indexOf(term);
  if (kindAt(term, 0) !== LETTER) return index;
  while (index > 0 && kindAt(text, index - 1) === LETTER) index = text.indexOf(term, index + 1);
  return index;
}

/** Fewer than three letters start a word of almost any text. */
export function isTelling(term: string): boolean {
  return /[\p{L}\p{M}\p{N}]{3}/u.test(term) || UNSPACED_SCRIPT.test(term);
}
