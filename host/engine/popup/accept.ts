import type { Item } from "@tabext/sdk";
import { queryTerms } from "../search/search.ts";
import { fold } from "../text.ts";
import type { Query } from "./query.ts";

/** The popup's selected row, and how it came to be selected. */
export interface Selection {
  item: Item;
  query: Query;
  /** The user has moved to it. */
  hasMoved: boolean;
  caseSensitive: boolean;
}

const LETTER_OR_DIGIT = /[\p{L}\p{M}\p{N}]/u;
/** A longer label describes its item, and has a word for almost any query. */
const MOST_WORDS_IN_A_NAME = 5;

function startsNameOrWord(name: string, term: string): boolean {
  if (name.startsWith(term)) return true;
  // Punctuation alone is no word: a shell's `;;&` does not name "Find & replace".
  if (!LETTER_OR_DIGIT.test(term)) return false;
  for (let index = name.indexOf(term); index >= 0; index = name.indexOf(term, index + 1)) {
    if (!LETTER_OR_DIGIT.test(name.charAt(index - 1))) return true;
  }
  return false;
}

function namesOf({ key, label, abbreviation, regex }: Item): string[] {
  const isName = label !== undefined && label.trim().split(/\s+/).length <= MOST_WORDS_IN_A_NAME;
  // Nobody types an expression's own text.
  const names = [key, isName ? label : undefined, regex ? undefined : abbreviation];
  return names.filter((name) => name !== undefined);
}

/** Enter also ends a line or runs a command, so it takes only a row that the user has meant. */
export function enterAccepts({ item, query, hasMoved, caseSensitive }: Selection): boolean {
  if (hasMoved || query.mode === "scoped") return true;
  if (query.mode === "browse") return false;
  // A scope's name is found in any case, whatever the setting.
  const mindsCase = caseSensitive && query.mode === "search";
  const names = namesOf(item).map((name) => (mindsCase ? name : fold(name)));
  return queryTerms(query.text, mindsCase).every((term) =>
    names.some((name) => startsNameOrWord(name, term)),
  );
}
