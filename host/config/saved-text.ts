import { decodeText, type Problem } from "@tabext/sdk";
import { readFile, stat } from "node:fs/promises";
import { doubtAboutCodePage, findStrayByte } from "../../sdk/shared/encoding-faults.ts";
import { unlessMissing } from "../os/file-errors.ts";
import { danglingTarget } from "../storage/atomic-write.ts";

const LARGEST_FILE_MB = 32;

export interface SavedText {
  bytes: Uint8Array;
  text: string;
  /** Set when the text is probably garbled. */
  doubt?: Problem | undefined;
}

/** Gives `undefined` for a file that is missing. Its errors leave it to the caller to name the file. */
export async function readSavedText(path: string): Promise<SavedText | undefined> {
  const info = await unlessMissing(stat(path));
  if (info === undefined) {
    const target = await danglingTarget(path);
    if (target !== undefined) throw new Error(`It is a link to ${target}, which does not exist.`);
    return undefined;
  }
  // A project's file may be a link to a device or a pipe, which would never end.
  if (!info.isFile()) throw new Error("It is not a regular file.");
  if (info.size > LARGEST_FILE_MB * 2 ** 20) {
    throw new Error(`It is larger than the limit of ${LARGEST_FILE_MB} MB.`);
  }
  const bytes = await readFile(path);
  const text = decodeText(bytes);
  const line = findStrayByte(bytes, text);
  if (line) {
    // Some pairs of bytes in GBK and Shift-JIS happen to be UTF-8.
    const cause = "Either it has strayed in, or the file is in another code page: save it as UTF-8";
    throw new Error(`Line ${line} has a byte that is not UTF-8. ${cause}.`);
  }
  const doubt = doubtAboutCodePage(bytes, text);
  return { bytes, text, doubt: doubt && { ...doubt, file: path } };
}

type Encode = (text: string) => Buffer;

const BYTE_ORDER_MARK = "\ufeff";

const UNICODE_FORMS: readonly Encode[] = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(text, "utf16le"),
  (text: string) => Buffer.from(text, "utf16le").swap16(),
].flatMap((encode) => [encode, (text: string) => encode(BYTE_ORDER_MARK + text)]);

/** The code page is only a guess, so a character that the file lacks is written as a JSON escape. */
function singleByteForm(bytes: Uint8Array, decoded: string): Encode {
  const known = new Map<string, string>();
  for (const { 0: character, index } of decoded.matchAll(/\P{ASCII}/gu)) {
    known.set(character, String.fromCharCode(bytes[index] ?? 0));
  }
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const written = (unit: string): string => known.get(unit) ?? escaped(unit);
  return (text) => Buffer.from(text.replace(/[\u0080-\uffff]/g, written), "latin1");
}

/**
 * Encodes edited JSON as its file was, so that what was not edited keeps its bytes. Gives
 * `undefined` for a file that reading does not give back whole, such as UTF-16 that was cut short.
 */
export function encodeLike(original: Uint8Array, edited: string): Buffer | undefined {
  const decoded = decodeText(original);
  const isItsForm = (encode: Encode): boolean => encode(decoded).equals(original);
  const encode = UNICODE_FORMS.find(isItsForm) ?? singleByteForm(original, decoded);
  return isItsForm(encode) ? encode(edited) : undefined;
}
