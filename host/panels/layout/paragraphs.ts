import {
  graphemeEnds,
  lastFitting,
  layOutLine,
  type Line,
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
/** No line holds more, so no more of an endless word is measured. */
const LONGEST_LINE = 400;

/** A paragraph for each line of a text. */
export function plainParagraphs(text: string, style: Omit<Span, "text">): Paragraph[] {
  return text.split(/\r\n?|\n/).map((line) => ({ spans: [{ ...style, text: line }] }));
}

/** The offsets at which a paragraph's lines end. An empty one has one line. */
function* lineEnds(spans: readonly Span[], room: number, measure: Measure): Generator<number> {
  const text = textOf(spans);
  const widthOf = (from: number, to: number): number =>
    sliceSpans(spans, from, to).reduce((sum, span) => sum + measure(span.text, span.font), 0);

  let [lineStart, used] = [0, 0];
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const inkEnd = index + word.trimEnd().length;
    const fitsFrom = (start: number, left: number): boolean =>
      inkEnd - start <= LONGEST_LINE && widthOf(start, inkEnd) <= left;
    if (index > lineStart && inkEnd > index && !fitsFrom(index, room - used)) {
      yield index;
      [lineStart, used] = [index, 0];
    }
    let start = index;
    while (start === lineStart && start < inkEnd && !fitsFrom(start, room)) {
      const from = start;
      const ends = graphemeEnds(text.slice(from, Math.min(inkEnd, from + LONGEST_LINE)));
      start += lastFitting(ends, (end) => widthOf(from, from + end) <= room) || (ends[0] ?? 1);
      if (start >= inkEnd) break;
      yield (lineStart = start);
    }
    // A sign that is wider than the line has it to itself.
    const isLineFull = start >= inkEnd && start > index;
    used += isLineFull ? room : widthOf(start, index + word.length);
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
