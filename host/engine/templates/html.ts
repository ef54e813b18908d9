import { decodeHTML } from "entities/decode";

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  "\n": "<br>",
};

const UNESCAPES = new Map([
  ...Object.entries(ESCAPES).map(([character, markup]) => [markup, character] as const),
  ["&nbsp;", " "],
]);

const MARKUP = /(<[^<>]*>|&#?\w+;)/;
/** More of an unfinished tag is an embedded image, and no place for a macro. */
const LONGEST_OPEN_TAG = 4000;

/** Stands for the caret in formatted text. Values are escaped, so none can spell it. */
export const CARET_MARK = "<!--caret-->";
const BLOCK_TAG = /^<\/?(p|div|li|ul|ol|h[1-6]|blockquote|pre|table|tr|td|th|hr)\b/i;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"'\n]/g, (character) => ESCAPES[character] ?? character);
}

/** The text in a stretch of markup, as an editor writes it inside a macro's argument. */
export function textOfHtml(html: string): string {
  const decode = (markup: string): string =>
    UNESCAPES.get(markup) ?? (markup.startsWith("<") ? "" : markup);
  return html.replace(new RegExp(MARKUP, "g"), decode);
}

/** The text on both sides of the first caret as a page shows it, with a line for each block. */
export function shownAroundCaret(html: string): { before: string; after: string } | undefined {
  let text = "";
  let caret: number | undefined;
  let isBlockOver = false;
  for (const stretch of html.split(/(<[^<>]*>)/)) {
    isBlockOver ||= BLOCK_TAG.test(stretch);
    const isFirstCaret = stretch === CARET_MARK && caret === undefined;
    const shown = shownText(stretch);
    const isBetweenBlocks = isBlockOver && shown === " ";
    if ((shown === "" && !isFirstCaret) || isBetweenBlocks) continue;
    const isLineOpen = caret === text.length || (text !== "" && !text.endsWith("\n"));
    if (isBlockOver && isLineOpen) text += "\n";
    isBlockOver = false;
    if (isFirstCaret) caret = text.length;
    text += shown;
  }
  return caret === undefined
    ? undefined
    : { before: text.slice(0, caret), after: text.slice(caret) };
}

function shownText(tagOrText: string): string {
  if (tagOrText.startsWith("<")) return /^<br\b/i.test(tagOrText) ? "\n" : "";
  return decodeHTML(tagOrText.replace(/[\t\n\r ]+/g, " "));
}

/** The tag that is still open once `html` has followed `openTag`, or nothing. */
export function openTagAfter(openTag: string, html: string): string {
  const whole = openTag + html;
  const start = whole.lastIndexOf("<");
  return start > whole.lastIndexOf(">") ? whole.slice(start, start + LONGEST_OPEN_TAG) : "";
}

/** The tag breaks off in a link's or an image's address, after its start. */
export function isInAddress(openTag: string): boolean {
  return /\s(href|src)\s*=\s*("[^"]+|'[^']+)$/i.test(openTag);
}

/** Changes the text between tags and entities. */
export function mapHtmlText(html: string, change: (text: string) => string): string {
  const stretches = html.split(MARKUP);
  return stretches.map((stretch, index) => (index % 2 === 0 ? change(stretch) : stretch)).join("");
}
