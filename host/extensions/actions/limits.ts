/** docs/actions.md lists these. */
export const ACTION_LIMITS = {
  selectionCharacters: 4_000_000,
  /** HTML past this is captured as plain text: converting it would hold up typing. */
  capturedHtmlCharacters: 500_000,
  regexMs: 250,
  populationMs: 3000,
  scriptMs: 30_000,
  scriptOutputBytes: 16 * 1024 * 1024,
  codeMs: 300_000,
  signInMs: 300_000,
} as const;
