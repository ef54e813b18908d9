import type { Item } from "@tabext/sdk";
import type { Entry, SearchFields } from "../search/item-index.ts";
import { matchedRanges } from "../search/score.ts";
import { queryTerms } from "../search/search.ts";
import { fold, summarize } from "../text.ts";
import type { Highlighted, PopupRow } from "./view.ts";

const LONGEST_CELL = 200;

/** What an item inserts or opens, before any macro has run. */
export function contentOf(item: Item): string {
  return item.url ?? item.template ?? item.text ?? "";
}

export function toRow({ item, source }: Entry, query: string, caseSensitive: boolean): PopupRow {
  const terms = queryTerms(query, caseSensitive);
  const highlight = (whole: string, field: keyof SearchFields): Highlighted => {
    const text = summarize(whole, LONGEST_CELL);
    return { text, matches: matchedRanges(caseSensitive ? text : fold(text), terms, field) };
  };
  const label = item.label === item.key ? "" : (item.label ?? "");
  const content = summarize(contentOf(item), LONGEST_CELL);
  // A row with nothing else to say shows what it inserts.
  const fallback = label || item.description || content === item.key ? "" : content;

  return {
    key: highlight(item.key, "key"),
    label: highlight(label, "label"),
    description: fallback
      ? { text: fallback, matches: [] }
      : highlight(item.description ?? "", "rest"),
    icon: item.icon ?? (item.url === undefined ? source.icon : "lucide:link"),
    badge: item.kind ?? (item.url === undefined ? source.title : "url"),
    abbreviation: item.abbreviation,
  };
}
