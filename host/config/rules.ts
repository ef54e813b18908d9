import type { Json, SettingDeclaration } from "@tabext/sdk";
import type { Ajv } from "ajv";

/** A JSON Schema, with the words that tell a user what fits it. */
export interface Rule {
  description: string;
  enum?: readonly string[];
  [keyword: string]: unknown;
}

export const flag: Rule = { type: "boolean", description: "true or false" };
export const texts: Rule = {
  type: "array",
  items: { type: "string" },
  description: "a list of texts",
};
const anyNumber: Rule = { type: "number", description: "a number" };
const anyText: Rule = { type: "string", description: "a text" };

export function between(minimum: number, maximum: number): Rule {
  const description = `a number from ${minimum} to ${maximum}`;
  return { type: "number", minimum, maximum, description };
}

export function oneOf(...values: string[]): Rule {
  return { enum: values, description: `one of ${values.join(", ")}` };
}

export function ruleOf({ default: preset, range, values }: SettingDeclaration): Rule {
  if (typeof preset === "boolean") return flag;
  if (typeof preset === "number") return range ? between(...range) : anyNumber;
  if (typeof preset === "string") return values ? oneOf(...values) : anyText;
  return texts;
}

/** `TopLeft` and `top_left` both mean `top-left`. */
export function findSpelled<Value extends string>(
  allowed: readonly Value[],
  written: string,
): Value | undefined {
  const bare = (text: string): string => text.replace(/[-_ ]/g, "").toLowerCase();
  return allowed.find((value) => bare(value) === bare(written));
}

let loadedAjv: Promise<Ajv> | undefined;

async function loadAjv(): Promise<Ajv> {
  const { default: Validator } = await import("ajv");
  return new Validator({ meta: false, validateSchema: false, code: { optimize: false } });
}

/** People put quotes around numbers and flags too. */
function unquoted(value: Json, { type }: Rule): Json {
  if (typeof value !== "string") return value;
  if (type === "number" && /^-?\d+(\.\d+)?$/.test(value)) return Number(value);
  if (type === "boolean" && /^(true|false)$/i.test(value)) return value.toLowerCase() === "true";
  return value;
}

/** Gives the value as it should be spelled, or `undefined` if it breaks its rule. */
export async function checked(value: Json, rule: Rule): Promise<Json | undefined> {
  if (rule.enum) return typeof value === "string" ? findSpelled(rule.enum, value) : undefined;
  const ajv = await (loadedAjv ??= loadAjv());
  const meant = unquoted(value, rule);
  return ajv.validate(rule, meant) ? meant : undefined;
}
