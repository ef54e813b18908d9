import type { ConfigPath } from "@tabext/sdk";
import { configSchema } from "@tabext/sdk/schema";
import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import type { Dictionary } from "./document.ts";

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

let ajv: Ajv | undefined;

function validatorFor(pointer: string): ValidateFunction {
  // A test checks the schema itself, which spares each run the meta-schema. Only the first error
  // is sought, since gathering all of them takes quadratic time.
  ajv ??= new Ajv({
    strict: false,
    meta: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false },
  }).addSchema(configSchema, "config");
  return ajv.getSchema(`config#${pointer}`) as ValidateFunction;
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

function findMismatch(validate: ValidateFunction, value: unknown): Mismatch | undefined {
  const error = validate(value) ? undefined : validate.errors?.[0];
  if (!error) return undefined;
  const steps = error.instancePath.split("/").slice(1);
  const path = steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  return { path, complaint: complaintOf(error) };
}

/** Passes over the entries of `snippets`, since a bad one must not keep the others out. */
export function configMismatch(config: Dictionary): Mismatch | undefined {
  const rest = Array.isArray(config["snippets"]) ? { ...config, snippets: [] } : config;
  return findMismatch(validatorFor(""), rest);
}

/** Gives a function that judges one snippet. */
export function snippetValidator(): (snippet: unknown) => Mismatch | undefined {
  const validate = validatorFor("/definitions/snippet");
  return (snippet) => findMismatch(validate, snippet);
}
