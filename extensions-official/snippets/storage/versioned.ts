import { decodeText, type JsonObject, TabextError } from "@tabext/sdk";
import { doubtAboutCodePage, findStrayByte } from "../../../sdk/shared/encoding-faults.ts";
import { isObject, parseJson } from "./json.ts";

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
