/** Windows-1252 differs from Latin-1 only from 0x80 to 0x9F. */
const WINDOWS_1252_HIGH = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** Without a BOM, UTF-16 shows in the zero bytes that go with its ASCII characters. */
function detectUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 512);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > sample.length / 4) return "utf-16le";
  if (zerosAt(0) > sample.length / 4) return "utf-16be";
  return undefined;
}

// By hand, since several releases of Node decode "windows-1252" as Latin-1.
function decodeWindows1252(bytes: Uint8Array): string {
  const units = new Uint16Array(bytes);
  for (let index = 0; index < units.length; index++) {
    const byte = bytes[index] ?? 0;
    if (byte >= 0x80 && byte < 0xa0) units[index] = WINDOWS_1252_HIGH.charCodeAt(byte - 0x80);
  }
  return new TextDecoder("utf-16le").decode(units);
}

/**
 * Reads text as people save it: UTF-8, UTF-16 or, failing both, Windows-1252.
 * A byte-order mark is dropped. Line ends stay as they are.
 */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeWindows1252(bytes);
  }
}

/** Turns CRLF and a bare CR into LF. */
export function normalizeLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
