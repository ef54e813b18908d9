const ESCAPES: Record<string, string> = {
  "{": "{{lbrace}}",
  "}": "{{rbrace}}",
  "\\": "{{backslash}}",
};

/**
 * Makes text safe to put into a template: it comes out as it went in, whichever macros exist.
 * Text in which nothing could start a macro is left as it is.
 */
export function escapeTemplate(text: string): string {
  const looksLikeMacro = /\{[^\s{}"']/.test(text) || text.includes("{{") || text.endsWith("{");
  // A backslash at the end would escape a macro that follows the text.
  if (!looksLikeMacro && !text.endsWith("\\")) return text;
  return text.replace(/[{}\\]/g, (character) => ESCAPES[character] ?? character);
}
