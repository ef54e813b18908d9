import type { Item } from "@tabext/sdk";
import type { Entry } from "../search/item-index.ts";
import { matchedRanges } from "../search/score.ts";
import { queryTerms } from "../search/search.ts";
import type { SearchFields } from "../search/sieve.ts";
import { fold, summarize } from "../text.ts";
import { excerptOf } from "./excerpt.ts";
import type { Choice } from "./results.ts";
import type { Highlighted, PopupRow } from "./view.ts";

const LONGEST_CELL = 200;

/** What an item inserts or opens, before any macro has run. */
export function contentOf(item: Item): string {
  return item.url ?? item.template ?? item.text ?? "";
}

function badgeOf({ item, source }: Entry): string {
  const ofSource = item.url === undefined ? (source.badge ?? source.title) : "link";
  return item.badge ?? item.kind ?? ofSource;
}

export function toRow(
  { entry, isByText }: Choice,
  query: string,
  caseSensitive: boolean,
): PopupRow {
  const { item, source } = entry;
  const terms = queryTerms(query, caseSensitive);
  const highlight = (whole: string, field: keyof SearchFields): Highlighted => {
    const text = summarize(whole, LONGEST_CELL);
    return { text, matches: matchedRanges(caseSensitive ? text : fold(text), terms, field) };
  };
  const label = item.label === item.key ? "" : (item.label ?? "");

  function describe(): Highlighted {
    if (isByText) return excerptOf(entry, terms, { caseSensitive, length: LONGEST_CELL });
    if (label || item.description) return highlight(item.description ?? "", "rest");
    // A row with nothing else to say shows what it inserts.
    const content = summarize(contentOf(item), LONGEST_CELL);
    return { text: content === item.key ? "" : content, matches: [] };
  }

  return {
    key: highlight(item.key, "key"),
    label: highlight(label, "label"),
    description: describe(),
    icon: item.icon ?? (item.url === undefined ? source.icon : "lucide:link"),
    badge: badgeOf(entry),
    abbreviation: item.abbreviation,
  };
}
