import { type Entry, searchFields } from "../search/item-index.ts";
import { searchedText } from "../search/searched-text.ts";
import { findAtWordStart, nextWord } from "../search/words.ts";
import { summarize } from "../text.ts";
import type { Highlighted, Range } from "./view.ts";

/** The most that stands before the match, which a narrow row must still have room for. */
const LEAD_IN = 12;

/** From a little before a place to the end of its line. */
function lineAround(text: string, place: number): string {
  const before = text.slice(text.lastIndexOf("\n", place) + 1, place).trimStart();
  const lineEnd = text.indexOf("\n", place);
  const after = text.slice(place, lineEnd < 0 ? undefined : lineEnd);
  if (before.length <= LEAD_IN) return before + after;
  const word = nextWord(before, before.length - LEAD_IN);
  return `…${word < 0 ? "" : before.slice(word)}${after}`;
}

function rangesOf(text: string, terms: readonly string[], caseSensitive: boolean): Range[] {
  const found = terms.flatMap((term): Range[] => {
    const start = findAtWordStart(text, term, caseSensitive);
    return start < 0 ? [] : [[start, start + term.length]];
  });
  const ranges: [number, number][] = [];
  for (const [start, end] of found.toSorted((one, other) => one[0] - other[0])) {
    const last = ranges.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else ranges.push([start, end]);
  }
  return ranges;
}

/** The line of an item's text that shows why a query found it. */
export function excerptOf(
  { item }: Entry,
  terms: readonly string[],
  { caseSensitive, length }: { caseSensitive: boolean; length: number },
): Highlighted {
  const text = searchedText(item);
  const names = Object.values(searchFields(item)).join(" ");

  // The longest word that no name explains says the most.
  const unexplained = terms.filter((term) => findAtWordStart(names, term, caseSensitive) < 0);
  const [longest = ""] = unexplained.toSorted((one, other) => other.length - one.length);
  const place = Math.max(findAtWordStart(text, longest, caseSensitive), 0);
  const line = summarize(lineAround(text, place), length);
  return { text: line, matches: rangesOf(line, terms, caseSensitive) };
}
