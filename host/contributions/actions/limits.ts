/** docs/limits.md lists these. */
export const ACTION_LIMITS = {
  selectionCharacters: 4_000_000,
  /** HTML past this is captured as plain text: converting it would hold up typing. */
  capturedHtmlCharacters: 500_000,
  regexMs: 250,
  populationSeconds: 5,
  scriptSeconds: 30,
  scriptOutputBytes: 16 * 1024 * 1024,
  codeSeconds: 300,
  signInSeconds: 300,
} as const;
