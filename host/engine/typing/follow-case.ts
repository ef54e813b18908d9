/** Changes a result's letter case. `isStart` is true until a letter has been seen. */
export type CaseChange = (text: string, isStart: boolean) => string;

const toUpperCase: CaseChange = (text) => text.toUpperCase();

const capitalize: CaseChange = (text, isStart) =>
  isStart ? text.replace(/\p{L}/u, (letter) => letter.toUpperCase()) : text;

/** How the case of what was typed carries over: `Btw` capitalises, and `BTW` shouts. */
export function caseChangeFor(typed: string, abbreviation: string): CaseChange | undefined {
  if (typed === abbreviation) return undefined;
  const letters = typed.match(/[\p{Lu}\p{Ll}]/gu) ?? [];
  const isUpper = (letter: string | undefined): boolean => /\p{Lu}/u.test(letter ?? "");
  if (letters.length > 1 && letters.every(isUpper)) return toUpperCase;
  return isUpper(letters[0]) ? capitalize : undefined;
}
