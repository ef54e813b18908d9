/** Quotes a text, unless it needs none, so that a shell takes it as one word and runs nothing in it. */
export function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
