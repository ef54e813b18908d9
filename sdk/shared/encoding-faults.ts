import type { Problem } from "../api/common.ts";

/** What Western text hardly ever holds, and other code pages give when read as Windows-1252. */
const SIGNS_OF_ANOTHER_CODE_PAGE = [
  // Bytes that Windows-1252 leaves unassigned, and loose accents.
  /[\u0080-\u009fˆ˜¨¯¸¤¦ƒ]/,
  // A word in Cyrillic, Greek or Hebrew, with no Latin letter on either side.
  /(?<!\p{L})[^\p{ASCII}\p{P}\s]{3,4}(?!\p{L})/u,
  // Chinese or Korean, but no rule of dashes.
  /(?!(.)\1\1)[^\p{ASCII}\s]{5}/u,
  // Shift-JIS, whose characters start with what Windows-1252 takes for punctuation.
  /‚\P{ASCII}‚|(?!(.)\1\1)(?:[‰Š‹ŒŽ‘’“”•–—™š›œ][^\0-?]){3}/u,
  // A capital or a sign inside a word, as Mac Roman's "cafŽ" and Polish "z³oty".
  /\p{Ll}(?!\p{ASCII})\p{Lu}|\p{L}[‡†‰³¹¿¾£¥±¶]\p{Ll}/u,
];

/**
 * A warning, with its line, for a file that {@link decodeText} read as Windows-1252 and that does not
 * look like it. `decoded` is what that gave. A code page whose letters all pass for Western ones,
 * such as Czech or Turkish, is not noticed.
 */
export function doubtAboutCodePage(bytes: Uint8Array, decoded: string): Problem | undefined {
  // In UTF-8 and UTF-16, any character but ASCII takes several bytes.
  if (decoded.length !== bytes.length || !/\P{ASCII}/u.test(decoded)) return undefined;
  const offsets = SIGNS_OF_ANOTHER_CODE_PAGE.map((sign) => decoded.search(sign));
  const first = Math.min(...offsets.filter((offset) => offset !== -1));
  if (first === Infinity) return undefined;

  const line = decoded.slice(0, first).split(/\r\n?|\n/).length;
  const [sample] = decoded.slice(first, first + 12).split(/["\r\n]/);
  const message =
    `This file is not UTF-8, and seems not to be Windows-1252 either, which gives "${sample}". ` +
    "Open it in its own code page, and save it as UTF-8.";
  return { severity: "warning", line, message };
}

/**
 * The line of a stray byte in what is otherwise UTF-8. {@link decodeText} takes such a file for
 * Windows-1252, which garbles every accent in it. `decoded` is what that gave.
 */
export function findStrayByte(bytes: Uint8Array, decoded: string): number | undefined {
  const isWindows1252 = decoded.length === bytes.length && /\P{ASCII}/u.test(decoded);
  const asUtf8 = isWindows1252 ? new TextDecoder().decode(bytes) : "";
  if (!/[^\p{ASCII}\ufffd]/u.test(asUtf8)) return undefined;
  return asUtf8.slice(0, asUtf8.indexOf("\ufffd")).split("\n").length;
}
