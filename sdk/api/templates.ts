const ESCAPES: Record<string, string> = {
  "{": "{{lbrace}}",
  "}": "{{rbrace}}",
  "\\": "{{backslash}}",
};

/**
 * Makes text safe to put into a template: it comes out as it went in, whichever macros exist.
 * Braces that cannot start or end a macro are left readable.
 */
export function escapeTemplate(text: string): string {
  const looksLikeMacro = /\{[^\s{}"']/.test(text) || text.includes("{{") || text.endsWith("{");
  // A backslash at the end would escape a macro that follows the text.
  const risky = looksLikeMacro ? /[{}]|\\(?=[{}]|$)/g : /\\$/g;
  return text.replace(risky, (character) => ESCAPES[character] ?? character);
}
