import { type Item, messageOf, normalizeLineEnds, TabextError } from "@tabext/sdk";
import * as v from "valibot";

const MAX_ITEMS = 100_000;
/** A long line is its own key, and the host refuses very long keys. */
const MAX_KEY_LENGTH = 1000;

/** An id from a database or an API is often a number. */
const Text = v.nullish(v.pipe(v.union([v.string(), v.number()]), v.transform(String)));
const Row = v.object({ key: Text, label: Text, expansion: Text, url: Text, description: Text });
type Row = v.InferOutput<typeof Row>;

/** The columns of a line, by how many it has. */
const COLUMNS = [
  ["label"],
  ["label", "expansion"],
  ["label", "expansion", "description"],
  ["key", "label", "expansion", "description"],
] as const;

/** Tells JSON from a line such as `[draft] Notes` or `{name}`. */
const STARTS_AS_JSON = /^\s*(?:\[\s*(?:[{"]|\]\s*$|$)|\{\s*(?:"|\}\s*$|$))/;

function rowItem({ key, label, expansion, url, description }: Row): Item | undefined {
  const name = label || key || expansion || url;
  if (!name) return undefined;
  const content = url && !expansion ? { url } : { text: expansion || name };
  return {
    key: (key || name).slice(0, MAX_KEY_LENGTH),
    label: name,
    description: description || undefined,
    ...content,
  };
}

function lineItem(line: string): Item | [] {
  const cells = line.split("\t");
  const names = COLUMNS[cells.length - 1] ?? COLUMNS[3];
  const row = Object.fromEntries(names.map((name, index) => [name, cells[index]]));
  return rowItem(row) ?? [];
}

function jsonItem(value: unknown, index: number): Item {
  const parsed = v.safeParse(Row, typeof value === "string" ? { label: value } : value);
  const item = parsed.success ? rowItem(parsed.output) : undefined;
  if (item) return item;
  const field = parsed.issues?.[0].path?.[0].key;
  const cause = field ? `its “${String(field)}” is not text` : "it has no “label”";
  throw new TabextError("invalid", `Item ${index + 1} of the output is unusable: ${cause}.`);
}

function parseJson(output: string, lines: readonly string[]): unknown[] {
  try {
    return [JSON.parse(output)].flat();
  } catch (error) {
    try {
      // One object on each line, as `jq -c` prints them.
      return lines.map((line) => JSON.parse(line));
    } catch {
      throw new TabextError("invalid", `The output is not valid JSON: ${messageOf(error)}`);
    }
  }
}

/** Reads what a provider printed: JSON, or tab-separated lines. Its text is never a template. */
export function parseOutput(stdout: string): Item[] {
  const output = normalizeLineEnds(stdout.replace(/^\ufeff/, ""));
  const lines = output.split("\n").filter((line) => line.trim() !== "");
  const values = STARTS_AS_JSON.test(output) ? parseJson(output, lines) : undefined;
  if ((values ?? lines).length > MAX_ITEMS) {
    throw new TabextError("limit", "The output has more than 100,000 items.");
  }
  return values ? values.map(jsonItem) : lines.flatMap(lineItem);
}
