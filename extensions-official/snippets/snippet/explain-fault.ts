import type { JsonObject } from "@tabext/sdk";
import { Ajv } from "ajv";
import { SNIPPET_SCHEMA } from "./snippet.ts";

export interface Fault {
  /** The field at fault, unless it is the snippet as a whole. */
  field?: string | undefined;
  message: string;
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
  const { key } = fields;
  const subject = typeof key === "string" ? `The snippet "${key}"` : "A snippet";
  validate(fields);
  const errors = validate.errors ?? [];
  const wrongType = errors.find((error) => error.keyword === "type");
  if (wrongType) {
    const [, field, index] = wrongType.instancePath.split("/");
    const expected = TYPE_NAMES[index === undefined ? wrongType.params["type"] : "array"];
    return { field, message: `${subject} needs ${expected} for "${field}".` };
  }
  const lacksKey = errors.some((error) => error.schemaPath === "#/required");
  if (lacksKey) return { message: `${subject} has no "key".` };
  const hasBoth = errors.some((error) => error.params["passingSchemas"]);
  const content = hasBoth ? 'both "expand" and "url"' : 'neither "expand" nor "url"';
  return { message: `${subject} has ${content}.` };
}
