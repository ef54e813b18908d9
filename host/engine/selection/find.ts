import type { Found } from "@tabext/sdk";
import topLevelDomains from "tlds" with { type: "json" };

export type Addresses = Record<"urls" | "otherUrls" | "emails", Found[]>;

const TOP_LEVEL_DOMAINS = new Set(topLevelDomains);

/** App schemes that are safe to open from a selection. */
const OTHER_SCHEMES =
  "bear|bluesky|craftdocs|evernote|ftp|hook|message|obsidian|omnifocus|slack|spotify|things|" +
  "vscode|x-devonthink-item|zoommtg|zotero";

// Every repeat but the last is bounded, and starts only at a word's edge: so the search is linear.
const LETTER = "a-z0-9\\u00c0-\\u024f\\u0400-\\u04ff";
const HOST = `(?:[${LETTER}][${LETTER}-]{0,62}\\.){1,8}[${LETTER}]{2,24}(?![${LETTER}_@])`;
const REST = '[^\\s<>"`“”«»\\u3000-\\u303f\\uff01-\\uff1f]';
const ADDRESS = new RegExp(
  [
    `(?<![a-z])(https?://[\\[${LETTER}\\u3040-\\ud7af]${REST}*)`,
    `(?<![\\w-])((?:(?:${OTHER_SCHEMES})://|spotify:|message:)${REST}+)`,
    `(?<![${LETTER}_.%+-])([${LETTER}_][${LETTER}_.%+'-]{0,63}@${HOST})`,
    `(?<![${LETTER}_@/\\\\-]|[\\w/]\\.)(${HOST})((?::\\d{1,5})?(?:[/?#]${REST}*)?)`,
  ].join("|"),
  "gi",
);
/** What every address holds somewhere. Prose seldom does, and this is far quicker to look for. */
const HINT = new RegExp(`\\.[${LETTER}]|:\\S`, "i");
const BRACKET = /[()[\]{}]/g;
const OPENING_BRACKETS = new Map(Object.entries({ ")": "(", "]": "[", "}": "{" }));

/** Where the first bracket stands that the address did not open, or else its length. */
function balancedLength(written: string): number {
  if (written.search(BRACKET) < 0) return written.length;
  const open: string[] = [];
  for (const { 0: bracket, index } of written.matchAll(BRACKET)) {
    const opening = OPENING_BRACKETS.get(bracket);
    if (!opening) open.push(bracket);
    else if (open.pop() !== opening) return index;
  }
  return written.length;
}

/** Drops what belongs to the sentence: a stray bracket, and final marks. */
function trimAddress(written: string): string {
  let end = balancedLength(written);
  while (".,;:!?'’*([{".includes(written.charAt(end - 1) || "x")) end--;
  return written.slice(0, end);
}

/** `example.com` is a site, and `file.txt` and the end of `a sentence.It` are not. */
function isSite(host: string): boolean {
  const ending = host.slice(host.lastIndexOf(".") + 1);
  return TOP_LEVEL_DOMAINS.has(ending.toLowerCase()) && !/^[A-Z][a-z]/.test(ending);
}

function addAddresses(found: Addresses, text: string, offset: number): void {
  if (!HINT.test(text)) return;
  const search = new RegExp(ADDRESS);
  for (let match = search.exec(text); match; match = search.exec(text)) {
    const [whole, web, other, email, host] = match;
    if (host && !isSite(host)) continue;
    const written = trimAddress(whole);
    const start = offset + match.index;
    const { length } = written;
    if (email) found.emails.push({ value: email, start, length });
    else if (other) found.otherUrls.push({ value: written, start, length });
    else found.urls.push({ value: web ? written : `https://${written}`, start, length });
    // What was trimmed may hold another address, as in [a.com](b.com). Only a short one is read again.
    if (whole.length <= 400) search.lastIndex = match.index + length;
  }
}

const PIECE_LENGTH = 16_000;

/**
 * The web addresses, app links and email addresses in a text. A long one is read in pieces, with a
 * `pause` between them. A piece ends at white space, which no address holds.
 */
export async function findAddresses(
  text: string,
  pause: () => Promise<unknown>,
): Promise<Addresses> {
  const found: Addresses = { urls: [], otherUrls: [], emails: [] };
  const space = /\s/g;
  for (let start = 0; start < text.length;) {
    if (start > 0) await pause();
    space.lastIndex = start + PIECE_LENGTH;
    const end = space.exec(text)?.index ?? text.length;
    addAddresses(found, text.slice(start, end), start);
    start = end;
  }
  return found;
}

const MAX_PATHS = 20;
const MAX_PATH_LENGTH = 4096;

/** What may be paths: the whole text, then its first words that start with `/`, `~/` or `C:\`. */
export function findPathCandidates(text: string): Found[] {
  const whole = text.trim();
  const candidates: Found[] = [];
  if (whole.length <= MAX_PATH_LENGTH && /^(~$|(~?\/|[a-z]:[\\/]).*$)/i.test(whole)) {
    candidates.push({ value: whole, start: text.indexOf(whole), length: whole.length });
  }
  for (const { 0: value, index } of text.matchAll(/(?<!\S)(?:~?\/|[a-z]:[\\/])\S{1,4096}/gi)) {
    if (candidates.length >= MAX_PATHS) break;
    if (value !== whole) candidates.push({ value, start: index, length: value.length });
  }
  return candidates;
}
