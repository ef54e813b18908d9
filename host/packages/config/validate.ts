import type { ConfigPath } from "@tabext/sdk";
import { configSchema } from "@tabext/sdk/schema";
import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";

/** A value that does not fit the schema. */
export interface Mismatch {
  path: ConfigPath;
  /** What follows the value's name in a sentence, such as `must be a list`. */
  complaint: string;
}

const TYPE_WORDS: Record<string, string> = {
  string: "text",
  number: "a number",
  integer: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a dictionary",
  null: "null",
};

let validator: ValidateFunction | undefined;

function compile(): ValidateFunction {
  // The schema itself is checked by a test, which spares each run the meta-schema.
  const options = { allErrors: true, strict: false, meta: false, validateSchema: false };
  return new Ajv({ ...options, inlineRefs: false, code: { optimize: false } }).compile(
    configSchema,
  );
}

function complaintOf({ keyword, params, message }: ErrorObject): string {
  if (keyword === "required" && params["missingProperty"] === "en") {
    return 'needs an "en" entry, which other languages fall back on';
  }
  if (keyword === "required") return `needs "${params["missingProperty"]}"`;
  if (keyword === "enum") return `must be one of ${params["allowedValues"].join(", ")}`;
  if (keyword === "minLength") return "must not be empty";
  if (keyword === "pattern") return "must have no space, colon or brace";
  if (keyword !== "type") return message ?? "is not valid";
  const types: string[] = [params["type"]].flat();
  if (types.includes("string")) return "must be text (put it in quotes)";
  return `must be ${types.map((type) => TYPE_WORDS[type]).join(" or ")}`;
}

export function findMismatches(config: unknown): Mismatch[] {
  validator ??= compile();
  if (validator(config)) return [];
  const errors = (validator.errors ?? []).filter(({ keyword }) => keyword !== "if");
  return errors.map((error) => {
    const steps = error.instancePath.split("/").slice(1);
    const path = steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
    return { path, complaint: complaintOf(error) };
  });
}
