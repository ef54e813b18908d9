import type { Item } from "@tabext/sdk";
import { queryTerms } from "../search/search.ts";
import { fold } from "../text.ts";
import { isProse, type Query } from "./query.ts";
import type { Choice } from "./results.ts";

/** The popup's selected row, and how it came to be selected. */
interface SelectedRow {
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
export function enterAccepts({ item, query, hasMoved, caseSensitive }: SelectedRow): boolean {
  if (hasMoved || query.mode === "scoped") return true;
  if (query.mode === "browse") return false;
  // A scope's name is found in any case, whatever the setting.
  const mindsCase = caseSensitive && query.mode === "search";
  const names = namesOf(item).map((name) => (mindsCase ? name : fold(name)));
  return queryTerms(query.text, mindsCase).every((term) =>
    names.some((name) => startsNameOrWord(name, term)),
  );
}

/** What the popup shows at the moment of a Tab, an Enter or a click. */
export interface PopupState extends Omit<SelectedRow, "item"> {
  first: Choice | undefined;
  selected: Choice | undefined;
  /** It lists the snippets that share an abbreviation, and does not search. */
  isChoice: boolean;
  /** Nothing has been typed after the trigger. */
  isBrowsing: boolean;
  isLoading: boolean;
  /** The search has yet to get through the items that are there, so the rows are provisional. */
  isRanking: boolean;
  /** Until then, another project's snippets may yet come in. */
  isProjectKnown: boolean;
  isVisible: boolean;
}

export type AcceptedBy = "Tab" | "Enter" | "click";

/** No source that is still at work could put another item first. */
export function isCertain({ first, query, isRanking }: PopupState): boolean {
  return !isRanking && first?.entry.item.key === query.text && first.entry.source.loadsAtStart;
}

/** The selected row, unless it is too loose a match for Enter to take. */
export function rowFor(state: PopupState, by: AcceptedBy): Choice | undefined {
  const { selected, isChoice } = state;
  // With no window to show a choice in, only a whole key can be accepted.
  if (!state.isVisible) return by === "Tab" && isCertain(state) ? selected : undefined;
  if (by !== "Enter" || isChoice || selected === undefined) return selected;
  return enterAccepts({ ...state, item: selected.entry.item }) ? selected : undefined;
}

/** The row to take now. A key that is declined goes to the app, and one that waits is held. */
export function decideAccept(state: PopupState, by: AcceptedBy): Choice | "wait" | "decline" {
  const { isChoice, isBrowsing, isLoading, isRanking, hasMoved, query, selected } = state;
  if (!state.isVisible && !(by === "Tab" && (isRanking || isCertain(state)))) return "decline";
  if (by === "Enter" && isBrowsing && !hasMoved) return "decline";
  // A space is also how the user walks away from a query.
  if (isProse(query) && query.text.endsWith(" ") && !hasMoved) return "decline";
  if (isRanking) return "wait";
  if (isProse(query) && state.first === undefined) return "decline";
  const isDecided =
    isChoice ||
    hasMoved ||
    !isLoading ||
    ((isBrowsing || query.mode === "scopes") && selected !== undefined) ||
    (state.isProjectKnown && isCertain(state));
  return isDecided ? (rowFor(state, by) ?? "decline") : "wait";
}
