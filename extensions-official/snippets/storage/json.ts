import { decodeText, type Json, type JsonObject, TabextError } from "@tabext/sdk";
import { doubtAboutCodePage, findStrayByte } from "../../../sdk/shared/encoding-faults.ts";
import { describeJsonFault } from "../../../sdk/shared/syntax-faults.ts";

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
  if (!isObject(left) || !isObject(right)) return false;
  for (const name in left) if (!isSame(left[name], right[name])) return false;
  for (const name in right) if (right[name] !== undefined && left[name] === undefined) return false;
  return true;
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
    const cause = describeJsonFault(printParseErrorCode(error.error));
    throw new TabextError("invalid", `Line ${line}: ${cause}`);
  }
}

/** Rejects with `invalid` for a damaged file, and with `unavailable` for a newer version. */
export async function parseVersioned(
  bytes: Uint8Array,
  version: number,
  path: string,
): Promise<JsonObject> {
  const text = decodeText(bytes);
  const document = await parseJson(text);
  if (!isObject(document) || typeof document["version"] !== "number") {
    throw new TabextError("invalid", 'It has no "version".');
  }
  if (document["version"] > version) {
    const cause = `was written by a newer Tabext (format ${document["version"]})`;
    throw new TabextError("unavailable", `${path} ${cause}. Update Tabext to use it.`);
  }
  const line = findStrayByte(bytes, text);
  if (line) throw new TabextError("invalid", `Line ${line} has a byte that is not UTF-8.`);
  const doubt = doubtAboutCodePage(bytes, text);
  if (doubt) throw new TabextError("invalid", `Line ${doubt.line}: ${doubt.message}`);
  return document;
}

/** A time as a file name can hold it, such as `2026-03-09T14-05-00-000Z`. */
export function fileTimestamp(time = new Date()): string {
  return time.toISOString().replace(/[:.]/g, "-");
}
