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

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"'\n]/g, (character) => ESCAPES[character] ?? character);
}

/** The text in a stretch of markup, as an editor writes it inside a macro's argument. */
export function textOfHtml(html: string): string {
  const decode = (markup: string): string =>
    UNESCAPES.get(markup) ?? (markup.startsWith("<") ? "" : markup);
  return html.replace(new RegExp(MARKUP, "g"), decode);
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
