import type { Json, JsonObject } from "@tabext/sdk";
import { isList, isObject } from "../storage/json.ts";
import type { Fault } from "./explain-fault.ts";
import { FIELD_SCHEMAS, type Snippet } from "./snippet.ts";

export const INSERT_METHODS = ["auto", "paste", "type"] as const;
export const LONGEST_KEY_DELAY = 200;

const TYPES = new Map(Object.entries(FIELD_SCHEMAS).map(([name, { type }]) => [name, type]));

const looseName = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
const FIELDS_BY_LOOSE_NAME = new Map([...TYPES.keys()].map((name) => [looseName(name), name]));

interface DeliveryField {
  /** The value as it should be spelled, or `undefined` if it is not one that the field takes. */
  read(value: Json): Json | undefined;
  expected: string;
}

function readInsert(value: Json): string | undefined {
  if (typeof value !== "string") return undefined;
  return INSERT_METHODS.find((method) => method === value.trim().toLowerCase());
}

function readKeyDelay(value: Json): number | undefined {
  const isQuoted = typeof value === "string" && /^\d+(\.\d+)?$/.test(value.trim());
  const delay = isQuoted ? Number(value) : value;
  return typeof delay === "number" && delay >= 0 && delay <= LONGEST_KEY_DELAY ? delay : undefined;
}

/**
 * The fields that say how a snippet is put into an app. A file may use these names for something
 * of its own, so a faulty value costs only the field, and never the snippet.
 */
const DELIVERY_FIELDS: ReadonlyMap<string, DeliveryField> = new Map([
  ["insert", { read: readInsert, expected: `one of ${INSERT_METHODS.join(", ")}` }],
  ["key_delay", { read: readKeyDelay, expected: `a number from 0 to ${LONGEST_KEY_DELAY}` }],
]);

/** The field that a name stands for: `Key` is `key`, and `wordBoundary` is `word_boundary`. */
export function fieldNamed(name: string): string | undefined {
  return TYPES.has(name) ? name : FIELDS_BY_LOOSE_NAME.get(looseName(name));
}

/** The known fields that are set. TabType writes `null` or `""` for one that is not. */
export function knownFields(entry: JsonObject): JsonObject {
  const fields: Record<string, Json> = {};
  let hasEmptyText = false;
  for (const name in entry) {
    const field = fieldNamed(name);
    const value = entry[name];
    if (field === undefined || value === undefined || value === null) continue;
    const delivery = DELIVERY_FIELDS.get(field);
    if (delivery) {
      const meant = delivery.read(value);
      if (meant !== undefined) fields[field] = meant;
    } else if (value === "") hasEmptyText ||= field === "expand";
    else if (value !== false || TYPES.get(field) !== "boolean") fields[field] = value;
  }
  if (hasEmptyText && fields["url"] === undefined) fields["expand"] ??= "";
  return fields;
}

/** The fields that {@link knownFields} leaves out for their value, under their written names. */
export function ignoredFields(entry: JsonObject): { name: string; expected: string }[] {
  return Object.entries(entry).flatMap(([name, value]) => {
    const delivery = DELIVERY_FIELDS.get(fieldNamed(name) ?? "");
    if (!delivery || value === undefined || value === null || value === "") return [];
    return delivery.read(value) === undefined ? [{ name, expected: delivery.expected }] : [];
  });
}

export function describeIgnored(entry: JsonObject): string[] {
  return ignoredFields(entry).map(
    ({ name, expected }) => `"${name}" must be ${expected}, so it is ignored.`,
  );
}

function hasType(value: Json | undefined, type: string | undefined): boolean {
  if (type !== "array") return typeof value === type;
  return isList(value) && value.every((each) => typeof each === "string");
}

/** Agrees with the schema, and spares a good file the time that compiling it takes. */
function fitsSchema(fields: JsonObject): fields is Snippet {
  for (const name in fields) if (!hasType(fields[name], TYPES.get(name))) return false;
  return "key" in fields && "expand" in fields !== "url" in fields;
}

/** The snippet that an entry of a file spells, or `undefined`; then ask {@link faultOf}. */
export function readSnippet(entry: Json | undefined): Snippet | undefined {
  if (!isObject(entry)) return undefined;
  const fields = knownFields(entry);
  return fitsSchema(fields) ? fields : undefined;
}

/** Why {@link readSnippet} refused an entry. */
export async function faultOf(entry: Json | undefined): Promise<Fault> {
  if (!isObject(entry)) {
    return { message: 'A snippet must be an object, such as {"key": "hi", "expand": "Hello"}.' };
  }
  const { explainFault } = await import("./explain-fault.ts");
  return explainFault(knownFields(entry));
}
