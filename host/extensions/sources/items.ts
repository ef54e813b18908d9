import type { Item } from "@tabext/sdk";
import * as v from "valibot";
import { patternFault } from "../../engine/typing/patterns.ts";
import { list, text } from "../services/schemas.ts";
import { describeIssue } from "../services/table.ts";

const LONGEST_ABBREVIATION = 200;

const optionalText = v.optional(v.string());
const flag = v.optional(v.boolean());
const texts = v.optional(list(text(10_000), 1000));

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
});

function faultOf(item: Item): string | undefined {
  const contents = [item.text, item.template, item.url].filter((each) => each !== undefined);
  const isBare = item.continues && contents.length === 0;
  if (contents.length !== 1 && !isBare)
    return 'it needs exactly one of "text", "template" and "url"';
  const fault = item.regex && item.abbreviation ? patternFault(item.abbreviation) : undefined;
  return fault && `its regular expression is not usable: ${fault}`;
}

/** Hears why an item is left out. */
export type ReportFault = (fault: string, key: string | undefined) => void;

/** Keeps the good items. One bad item does not take the others down. */
export function checkItems(values: readonly unknown[], report: ReportFault): Item[] {
  return values.flatMap((value) => {
    const result = v.safeParse(ItemSchema, value, { abortEarly: true });
    const fault = result.success ? faultOf(result.output) : describeIssue(result.issues[0]);
    if (result.success && fault === undefined) return [result.output];
    const key = v.is(v.object({ key: v.string() }), value) ? value.key : undefined;
    const name = key === undefined ? "" : ` "${key.slice(0, 80)}"`;
    report(`The item${name} is left out: ${fault}.`, key);
    return [];
  });
}
