import { type Item, type Resolution, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { INSERT_METHODS, LONGEST_KEY_DELAY } from "../../config/settings.ts";
import { createEntry, type Entry, type SourceInfo } from "../../engine/search/item-index.ts";
import { patternFault } from "../../engine/typing/patterns.ts";
import {
  describeIssue,
  fromExtension,
  list,
  Message,
  text,
} from "../../extensions/from-extension.ts";

const LONGEST_ABBREVIATION = 200;

const optionalText = v.optional(v.string());
const flag = v.optional(v.boolean());
const texts = v.optional(list(text(10_000), 1000));

export const CountedAs = v.optional(text(200));

/** An extension may use these names for something of its own, so a faulty one costs only itself. */
const LATER_FIELDS = {
  insert: v.optional(v.picklist(INSERT_METHODS)),
  keyDelay: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(LONGEST_KEY_DELAY))),
  countedAs: CountedAs,
  badge: v.optional(text(100)),
};

const ItemSchema = v.object({
  key: v.pipe(v.string(), v.minLength(1), v.maxLength(4096)),
  label: optionalText,
  description: optionalText,
  text: optionalText,
  template: optionalText,
  url: optionalText,
  urlIsTemplate: flag,
  html: optionalText,
  abbreviation: v.optional(text(LONGEST_ABBREVIATION)),
  wordBoundary: flag,
  followCase: flag,
  regex: flag,
  icon: optionalText,
  kind: v.optional(text(100)),
  keywords: texts,
  details: optionalText,
  warnings: texts,
  apps: texts,
  fromProject: flag,
  priority: v.optional(v.pipe(v.number(), v.finite())),
  continues: flag,
  ...LATER_FIELDS,
});

function faultOf(item: Item): string | undefined {
  const contents = [item.text, item.template, item.url].filter((each) => each !== undefined);
  const isBare = item.continues && contents.length === 0;
  if (contents.length !== 1 && !isBare)
    return 'it needs exactly one of "text", "template" and "url"';
  const fault = item.regex && item.abbreviation ? patternFault(item.abbreviation) : undefined;
  return fault && `its regular expression is not usable: ${fault}`;
}

/** Hears why an item, or a field of one, is left out. */
export type ReportFault = (fault: string, key: string | undefined) => void;

function keyOf(value: unknown): string | undefined {
  return v.is(v.object({ key: v.string() }), value) ? value.key : undefined;
}

function subjectFor(key: string | undefined): string {
  return key === undefined ? "The item" : `The item "${key.slice(0, 80)}"`;
}

function parseItem(
  value: unknown,
  reportField?: ReportFault,
): v.SafeParseResult<typeof ItemSchema> {
  const result = v.safeParse(ItemSchema, value, { abortEarly: true });
  if (result.success) return result;
  const [issue] = result.issues;
  const field = v.getDotPath(issue) ?? "";
  if (!Object.hasOwn(LATER_FIELDS, field) || typeof value !== "object") return result;
  const key = keyOf(value);
  reportField?.(`${subjectFor(key)} has a field that is ignored: ${describeIssue(issue)}.`, key);
  return parseItem({ ...value, [field]: undefined }, reportField);
}

/** Keeps the good items. One bad item does not take the others down. */
export function checkItems(
  values: readonly unknown[],
  report: ReportFault,
  reportField?: ReportFault,
): Item[] {
  return values.flatMap((value) => {
    const result = parseItem(value, reportField);
    const fault = result.success ? faultOf(result.output) : describeIssue(result.issues[0]);
    if (result.success && fault === undefined) return [result.output];
    const key = keyOf(value);
    report(`${subjectFor(key)} is left out: ${fault}.`, key);
    return [];
  });
}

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
