import { type Json, TabextError } from "@tabext/sdk";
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

/** Checks a value that an extension has sent. `what` starts the sentence that refuses it. */
export function fromExtension<Value>(
  schema: v.GenericSchema<unknown, Value>,
  value: unknown,
  what: string,
): Value {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw new TabextError("invalid", `${what}: ${describeIssue(result.issues[0])}.`);
}

/** Never quotes the value, which may be a secret. */
export function describeIssue(issue: v.BaseIssue<unknown>): string {
  const path = v.getDotPath(issue);
  const subject = path === null ? "it" : `"${path}"`;
  if (issue.type === "custom" && issue.input !== undefined) return `${subject} ${issue.message}`;
  if (issue.kind === "schema") {
    return issue.input === undefined
      ? `${subject} is missing`
      : `${subject} must be ${issue.expected}`;
  }
  if (issue.type === "max_length") {
    return `${subject} is longer than the limit of ${issue.requirement}`;
  }
  if (issue.type === "max_value") {
    return `${subject} is more than the limit of ${issue.requirement}`;
  }
  return issue.type === "check" ? issue.message : `${subject} is not valid`;
}

const MAX_KEY_LENGTH = 1000;
const MAX_PATH_LENGTH = 4096;
const MAX_TIMEOUT_MS = 60 * 60 * 1000;

export const Key = v.pipe(v.string(), v.maxLength(MAX_KEY_LENGTH));

export const Path = v.pipe(
  v.string(),
  v.maxLength(MAX_PATH_LENGTH),
  v.excludes("\0", "A path cannot hold a NUL character"),
);

export const Timeout = v.optional(v.pipe(v.number(), v.minValue(1), v.maxValue(MAX_TIMEOUT_MS)));

export const Bytes: v.GenericSchema<Uint8Array> = v.instance(Uint8Array);

export const TextRecord = v.optional(v.record(v.string(), v.string()));
