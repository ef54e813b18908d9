let segmenter: Intl.Segmenter | undefined;

/** What a user sees as characters. For short texts: the time grows with the square of the length. */
export function graphemes(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return text.split("");
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}
