import type { Json } from "@tabext/sdk";
import * as v from "valibot";

const DEEPEST_JSON = 200;

function isJson(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "bigint";
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return (
    isPlain && depth < DEEPEST_JSON && Object.values(value).every((each) => isJson(each, depth + 1))
  );
}

export const JsonValue = v.custom<Json>(
  (value) => value !== undefined && isJson(value),
  `must be JSON, nested ${DEEPEST_JSON} levels at most`,
);

export function text(longest: number): v.GenericSchema<string> {
  return v.pipe(v.string(), v.maxLength(longest));
}

export function list<Value>(
  element: v.GenericSchema<unknown, Value>,
  longest: number,
): v.GenericSchema<unknown, Value[]> {
  return v.pipe(v.array(element), v.maxLength(longest));
}

export const Name = v.pipe(v.string(), v.minLength(1), v.maxLength(200));
export const Message = text(10_000);
export const Severity = v.picklist(["error", "warning"]);
export const RichTextValue = v.object({
  text: v.string(),
  html: v.optional(v.string()),
  rtf: v.optional(v.string()),
});

export const FieldValue = v.object({
  label: Name,
  type: v.optional(v.picklist(["text", "multiline", "choice", "password"])),
  default: v.optional(v.string()),
  choices: v.optional(list(Message, 1000)),
});
