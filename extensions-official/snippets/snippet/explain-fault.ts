import type { JsonObject } from "@tabext/sdk";
import { Ajv } from "ajv";
import { SNIPPET_SCHEMA } from "./snippet.ts";

export interface Fault {
  /** The field at fault, unless it is the snippet as a whole. */
  field?: string | undefined;
  /** The rest of a sentence whose subject is the snippet. */
  cause: string;
}

const TYPE_NAMES: Record<string, string> = {
  string: "text in quotes",
  boolean: "true or false",
  array: "a list of texts",
};

const validate = new Ajv({ allErrors: true, meta: false, validateSchema: false }).compile(
  SNIPPET_SCHEMA,
);

/** What the schema holds against a snippet's fields. */
export function explainFault(fields: JsonObject): Fault {
  validate(fields);
  const errors = validate.errors ?? [];
  const wrongType = errors.find((error) => error.keyword === "type");
  if (wrongType) {
    const [, field, index] = wrongType.instancePath.split("/");
    const expected = TYPE_NAMES[index === undefined ? wrongType.params["type"] : "array"];
    return { field, cause: `needs ${expected} for "${field}"` };
  }
  if (errors.some((error) => error.schemaPath === "#/required")) return { cause: 'has no "key"' };
  const hasBoth = errors.some((error) => error.params["passingSchemas"]);
  return { cause: hasBoth ? 'has both "expand" and "url"' : 'has neither "expand" nor "url"' };
}
