import { type Resolution, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { createEntry, type Entry, type SourceInfo } from "../../engine/search/item-index.ts";
import { fromExtension, list, Message } from "../../extensions/from-extension.ts";
import { checkItems, CountedAs } from "./items.ts";

const MOST_LIVE_ITEMS = 1000;

const ResolutionSchema = v.optional(
  v.object({
    text: v.optional(v.string()),
    warnings: v.optional(list(Message, 1000)),
    countedAs: v.fallback(CountedAs, undefined),
  }),
);

/** What a live source answered to a query. */
export function readLiveEntries(answer: unknown, source: SourceInfo): Entry[] {
  const values = fromExtension(v.array(v.unknown()), answer, `Wrong answer from ${source.title}`);
  const faults: string[] = [];
  const items = checkItems(values.slice(0, MOST_LIVE_ITEMS), (fault) => faults.push(fault));
  // The faults name keys, which may repeat what was typed, so they stay out of the problem list.
  if (items.length === 0 && faults[0]) throw new TabextError("invalid", faults[0]);
  return items.map((item) => ({ ...createEntry(item, source), isLive: true }));
}

export function readResolution(answer: unknown, source: SourceInfo): Resolution | undefined {
  return fromExtension(ResolutionSchema, answer, `Wrong answer from ${source.title}`);
}
