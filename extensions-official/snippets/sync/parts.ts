// A record changes part by part. A part is a field, or one entry of a setting's list or object.
import type { Json, JsonObject } from "@tabext/sdk";
import { fieldNamed } from "../snippet/read-snippet.ts";
import { CONTENT_FIELDS } from "../snippet/snippet.ts";
import { changedFields, isList, isObject } from "../storage/json.ts";

const ENTRY = "value/";

export const isContent = (part: string): boolean => CONTENT_FIELDS.includes(fieldNamed(part) ?? "");

/** The name of the entry that a part stands for, unless it is a field. */
export function entryNameOf(part: string): string | undefined {
  return part.startsWith(ENTRY) ? part.slice(ENTRY.length) : undefined;
}

/** By part. A list's entries are named by what they are. */
export function entriesOf(value: Json | undefined): JsonObject {
  let entries: [string, Json | undefined][] = [];
  if (isList(value)) entries = value.map((member) => [JSON.stringify(member), member]);
  else if (isObject(value)) entries = Object.entries(value);
  return Object.fromEntries(entries.map(([name, entry]) => [ENTRY + name, entry]));
}

/** Both are lists, or both are objects, so that their entries can be merged. */
export function areAlike(one: Json | undefined, other: Json | undefined): boolean {
  return (isList(one) && isList(other)) || (isObject(one) && isObject(other));
}

export function partsOf(record: JsonObject): JsonObject {
  return { ...record, ...entriesOf(record["value"]) };
}

export function changedParts(before: JsonObject, after: JsonObject): string[] {
  return changedFields(partsOf(before), partsOf(after));
}

/** Sets a field, or an entry of an object. */
export function withPart(record: JsonObject, part: string, value: Json | undefined): JsonObject {
  const name = entryNameOf(part);
  if (name === undefined) return { ...record, [part]: value };
  const entries = isObject(record["value"]) ? record["value"] : {};
  return { ...record, value: { ...entries, [name]: value } };
}
