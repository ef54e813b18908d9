import type { Json, JsonObject } from "@tabext/sdk";
import { changedFields } from "../storage/json.ts";
import { excerpt, NAME_LENGTH, quoted } from "../wording.ts";

/** One thing that a restore does. */
export type Change = {
  verb: "Add" | "Change" | "Remove";
  /** Such as `snippet "addr"`, by the name that it has now. */
  subject: string;
  /** Such as `config.json`. */
  place?: string | undefined;
  before?: JsonObject | undefined;
  after?: JsonObject | undefined;
};

export type Counts = { added: number; changed: number; removed: number };

/** A text around the part of it that differs. */
export type Marked = { lead: string; differing: string; trail: string };

/** A side is absent where the field is not set. */
export type FieldChange = { name: string; before?: Marked | undefined; after?: Marked | undefined };

const LENGTH_IN_A_LINE = 60;

export function snippetSubject(key: string, label: Json | undefined): string {
  const title = typeof label === "string" ? `, ${excerpt(label, NAME_LENGTH)}` : "";
  return `snippet ${quoted(key)}${title}`;
}

export function verbFor(before: unknown, after: unknown): Change["verb"] {
  if (before === undefined) return "Add";
  return after === undefined ? "Remove" : "Change";
}

/** Of two snippets with one key or abbreviation, the order decides. The names are of the same entries. */
export function orderChange(what: string, before: string[], after: string[]): Change {
  const [was, is] = [before, after].map((names) => ({ order: names.join(", ") }));
  return { verb: "Change", subject: `the order of ${what}`, before: was, after: is };
}

export function countChanges(changes: readonly Change[]): Counts {
  const count = (verb: Change["verb"]): number => changes.filter((it) => it.verb === verb).length;
  return { added: count("Add"), changed: count("Change"), removed: count("Remove") };
}

function textOf(value: Json | undefined): string | undefined {
  return value === undefined || typeof value === "string" ? value : JSON.stringify(value);
}

function startOf(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…`;
}

function endOf(text: string, length: number): string {
  if (text.length <= length) return text;
  return `…${text.slice(-length).replace(/^[\udc00-\udfff]/, "")}`;
}

/** How many characters two texts share at their start and at their end, in whole short words. */
function sharedEnds(one: string, other: string): [head: number, tail: number] {
  const shorter = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && one[head] === other[head]) head++;
  while (head + tail < shorter && one.at(-1 - tail) === other.at(-1 - tail)) tail++;
  const partOfWord = (pattern: RegExp, text: string): number => pattern.exec(text)?.[0].length ?? 0;
  const beforeIt = one.slice(Math.max(0, head - 20), head);
  const afterIt = one.slice(one.length - tail).slice(0, 20);
  return [head - partOfWord(/\S*$/, beforeIt), tail - partOfWord(/^\S*/, afterIt)];
}

/** The fields that differ, each cut to about `length` characters from where it starts to. */
export function fieldChanges({ before = {}, after = {} }: Change, length: number): FieldChange[] {
  return changedFields(before, after).map((name) => {
    const [was, is] = [textOf(before[name]), textOf(after[name])];
    const [head, tail] = sharedEnds(was ?? "", is ?? "");
    const mark = (text: string): Marked => ({
      lead: endOf(text.slice(0, head), length / 4),
      differing: startOf(text.slice(head, text.length - tail), length),
      trail: startOf(text.slice(text.length - tail), length / 4),
    });
    const [markedWas, markedIs] = [was, is].map((text) => (text === undefined ? text : mark(text)));
    return { name, before: markedWas, after: markedIs };
  });
}

export function titleOfChange({ verb, subject, place }: Change): string {
  return place === undefined ? `${verb} ${subject}` : `${verb} ${subject} (${place})`;
}

/** A change on one line, for a terminal. */
export function describeChange(change: Change): string {
  const shown = (side: Marked | undefined): string =>
    side ? JSON.stringify(side.lead + side.differing + side.trail) : "not set";
  const fields = fieldChanges(change, LENGTH_IN_A_LINE).map(({ name, before, after }) => {
    const sides = change.before && change.after ? [before, after] : [before ?? after];
    return `${name} ${sides.map(shown).join(" → ")}`;
  });
  return [titleOfChange(change), fields.join(", ")].filter(Boolean).join(": ");
}

/** The fields of what is added or removed, less those that its subject names. */
export function withoutNames(fields: JsonObject): JsonObject {
  return { ...fields, key: undefined, label: undefined };
}
