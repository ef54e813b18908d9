const WORDS = new Map([
  ...["true", "1", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "0", "no", "off"].map((word) => [word, false] as const),
]);

/** What a word means for a boolean option, if anything. */
export function readBoolean(word: string): boolean | undefined {
  return WORDS.get(word.toLowerCase());
}
