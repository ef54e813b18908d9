let segmenter: Intl.Segmenter | undefined;

const ASCII = /^[\t\n -~]*$/;
/** Segmenting costs time in proportion to the whole string at each step, so it goes in slices. */
const SLICE_LENGTH = 512;

/** Counts what a user sees as characters, which is what an arrow key moves over. */
export function countGraphemes(text: string): number {
  if (ASCII.test(text)) return text.length;
  segmenter ??= new Intl.Segmenter();
  let count = 0;
  let start = 0;
  while (start + SLICE_LENGTH < text.length) {
    const segments = Array.from(segmenter.segment(text.slice(start, start + SLICE_LENGTH)));
    // The slice may have cut the last one, or the pair of surrogates that would extend the second last.
    const whole = Math.max(segments.length - 2, 1);
    count += whole;
    start += segments[whole]?.index ?? SLICE_LENGTH;
  }
  return count + Array.from(segmenter.segment(text.slice(start))).length;
}

/** For short texts: the time grows with the square of the length. */
export function graphemes(text: string): string[] {
  if (ASCII.test(text)) return text.split("");
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

export function withoutLastGrapheme(text: string): string {
  segmenter ??= new Intl.Segmenter();
  return text.slice(0, segmenter.segment(text).containing(text.length - 1)?.index);
}

export function withoutLastCharacter(text: string): string {
  const endsInPair = (text.codePointAt(text.length - 2) ?? 0) > 0xffff;
  return text.slice(0, endsInPair ? -2 : -1);
}

export function isWordCharacter(character: string): boolean {
  return /[\p{L}\p{M}\p{N}_]/u.test(character);
}

function mapCharacters(text: string, change: (character: string) => string): string {
  return text.replace(/[A-Z\P{ASCII}]/gu, (character) => {
    const changed = change(character);
    return changed.length === character.length ? changed : character;
  });
}

/** Lower case, with every offset kept. */
export function lowerCase(text: string): string {
  return ASCII.test(text) ? text.toLowerCase() : mapCharacters(text, (each) => each.toLowerCase());
}

/** Lower case without accents, with every offset kept. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return mapCharacters(text, (each) => each.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase());
}

/** One line of at most `length` characters. */
export function summarize(text: string, length: number): string {
  const line = text
    .slice(0, length * 2)
    .replace(/\s+/g, " ")
    .trim();
  return line.length > length ? `${line.slice(0, length - 1).toWellFormed()}…` : line;
}
