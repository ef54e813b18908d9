/** A stranger's text must not move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, " ");
}

/** Also takes out line breaks and tabs, with which a text could pass for a line of ours. */
export function printableLine(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Quotes a text, unless it needs none, so that a shell takes it as one word and runs nothing in it. */
export function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
