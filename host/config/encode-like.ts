import { decodeText } from "@tabext/sdk";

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
