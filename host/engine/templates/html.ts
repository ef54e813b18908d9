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

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"'\n]/g, (character) => ESCAPES[character] ?? character);
}

/** The text in a stretch of markup, as an editor writes it inside a macro's argument. */
export function textOfHtml(html: string): string {
  const decode = (markup: string): string =>
    UNESCAPES.get(markup) ?? (markup.startsWith("<") ? "" : markup);
  return html.replace(new RegExp(MARKUP, "g"), decode);
}

/** Changes the text between tags and entities. */
export function mapHtmlText(html: string, change: (text: string) => string): string {
  const stretches = html.split(MARKUP);
  return stretches.map((stretch, index) => (index % 2 === 0 ? change(stretch) : stretch)).join("");
}
