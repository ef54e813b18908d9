import { type Json, type JsonObject, TabextError } from "@tabext/sdk";

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is readonly Json[] {
  return Array.isArray(value);
}

/** Equality that ignores the order of keys, and keys that are `undefined`. */
export function isSame(left: Json | undefined, right: Json | undefined): boolean {
  if (left === right) return true;
  if (isList(left) && isList(right)) {
    return left.length === right.length && left.every((each, index) => isSame(each, right[index]));
  }
  return isObject(left) && isObject(right) && changedFields(left, right).length === 0;
}

export function changedFields(before: JsonObject, after: JsonObject): string[] {
  const names = Object.keys({ ...before, ...after });
  return names.filter((name) => !isSame(before[name], after[name]));
}

/** Also reads comments and trailing commas. A failure names the line and the cause. */
export async function parseJson(text: string): Promise<Json> {
  try {
    return JSON.parse(text);
  } catch {
    const { parse, printParseErrorCode } = await import("jsonc-parser");
    const errors: Parameters<typeof parse>[1] = [];
    const value = parse(text, errors, { allowTrailingComma: true });
    const [error] = errors;
    if (!error) return value;
    const line = text.slice(0, error.offset).split("\n").length;
    const cause = printParseErrorCode(error.error).replace(/\B(?=[A-Z])/g, " ");
    throw new TabextError("invalid", `Line ${line} is not valid JSON: ${cause.toLowerCase()}.`);
  }
}

/** Writes each entry of a list on a line of its own: easy to read, to search and to compare. */
export function formatJson(document: JsonObject): string {
  const members = Object.entries(document)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `  ${JSON.stringify(name)}: ${formatMember(value)}`);
  return `{\n${members.join(",\n")}\n}\n`;
}

function formatMember(value: Json | undefined): string {
  if (!isList(value) || value.length === 0) {
    return JSON.stringify(value, undefined, 2).replaceAll("\n", "\n  ");
  }
  return `[\n    ${value.map((entry) => JSON.stringify(entry)).join(",\n    ")}\n  ]`;
}
