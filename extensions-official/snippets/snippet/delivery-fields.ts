import type { Json } from "@tabext/sdk";

export const INSERT_METHODS = ["auto", "paste", "type"] as const;
export const LONGEST_KEY_DELAY = 200;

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
export const DELIVERY_FIELDS: ReadonlyMap<string, DeliveryField> = new Map([
  ["insert", { read: readInsert, expected: `one of ${INSERT_METHODS.join(", ")}` }],
  ["key_delay", { read: readKeyDelay, expected: `a number from 0 to ${LONGEST_KEY_DELAY}` }],
]);
