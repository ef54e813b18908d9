import {
  graphemeEnds,
  lastFitting,
  layOutLine,
  type Line,
  LONGEST_LINE,
  type Measure,
  sliceSpans,
  type Span,
  startsRightToLeft,
  textOf,
} from "./line.ts";

export interface Paragraph {
  spans: readonly Span[];
  /** A list's bullet or number, which hangs in the indent. */
  marker?: Span | undefined;
  indent?: number;
}

/** Lines, placed from the top left of their block. `y` is a line's middle. */
export interface Block {
  lines: readonly { line: Line; x: number; y: number }[];
  width: number;
  height: number;
}

const LINE_HEIGHT = 1.45;
const MARKER_GAP = 5;
/** A line may break after spaces, a hyphen or a slash, and around each Chinese or Japanese sign. */
const WORD =
  /[（「『]*[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]\p{M}*[ー、。，．！？）」』]* *|[^ /\-\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]*[/-]* */gu;
/** More is never scrolled to. */
const LONGEST_TEXT = 4000;

/** A paragraph for each line of a text. */
export function plainParagraphs(text: string, style: Omit<Span, "text">): Paragraph[] {
  return text
    .slice(0, LONGEST_TEXT)
    .split(/\r\n?|\n/)
    .map((line) => ({ spans: [{ ...style, text: line }] }));
}

/** The offsets at which a paragraph's lines end. An empty one has one line. */
function* lineEnds(spans: readonly Span[], room: number, measure: Measure): Generator<number> {
  const text = textOf(spans);
  const widthOf = (from: number, to: number): number =>
    sliceSpans(spans, from, to).reduce((sum, span) => sum + measure(span.text, span.font), 0);
  const fits = (from: number, to: number, within: number): boolean =>
    to - from <= LONGEST_LINE && widthOf(from, to) <= within;

  /** Where a word that is longer than a line is cut. A line has at least one sign, however wide. */
  function cutOf(from: number, to: number): number {
    const ends = graphemeEnds(text.slice(from, Math.min(to, from + LONGEST_LINE)));
    return from + (lastFitting(ends, (end) => fits(from, from + end, room)) || (ends[0] ?? 1));
  }

  let used = 0;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    // The spaces behind a word may hang over the line's end.
    const inkEnd = index + word.trimEnd().length;
    if (used > 0 && inkEnd > index && !fits(index, inkEnd, room - used)) {
      yield index;
      used = 0;
    }
    let start = index;
    while (start < inkEnd && !fits(start, inkEnd, room)) {
      const cut = cutOf(start, inkEnd);
      if (cut >= inkEnd) break;
      yield cut;
      start = cut;
    }
    used += widthOf(start, index + word.length);
  }
  yield text.length;
}

/** Breaks paragraphs into lines. What lies below `deepest` is left out, since nobody sees it. */
export function wrap(
  paragraphs: readonly Paragraph[],
  size: { width: number; deepest: number },
  measure: Measure,
): Block {
  const lines = [];
  let [width, height] = [0, 0];
  for (const { spans, marker, indent = 0 } of paragraphs) {
    const text = textOf(spans);
    const isRtl = startsRightToLeft(text);
    const place = (line: Line, offset: number): number =>
      isRtl ? size.width - offset - line.width : offset;
    const lineHeight = Math.round(LINE_HEIGHT * Math.max(0, ...spans.map(({ font }) => font.size)));
    let start = 0;
    for (const end of lineEnds(spans, size.width - indent, measure)) {
      if (height > size.deepest) return { lines, width, height };
      const y = height + lineHeight / 2;
      if (marker && start === 0) {
        const line = layOutLine([marker], measure, isRtl);
        lines.push({ line, x: place(line, Math.max(indent - line.width - MARKER_GAP, 0)), y });
      }
      const inkEnd = start + text.slice(start, end).trimEnd().length;
      const line = layOutLine(sliceSpans(spans, start, inkEnd), measure, isRtl);
      lines.push({ line, x: place(line, indent), y });
      width = Math.max(width, indent + line.width);
      height += lineHeight;
      start = end;
    }
  }
  return { lines, width, height };
}
