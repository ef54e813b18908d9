// One line of text in several styles and both directions, and where each stretch of it lies.
import createBidi, { type Bidi } from "bidi-js";
import { graphemes } from "../../engine/text.ts";
import type { Font } from "../drawing.ts";

export type Measure = (text: string, font: Font) => number;

export interface Span {
  text: string;
  font: Font;
  color: string;
  background?: string | undefined;
  isUnderlined?: boolean | undefined;
  isStruck?: boolean | undefined;
}

export interface Run extends Span {
  /** Its offset in the line's text. */
  start: number;
  /** Its text as the painter must get it. */
  shaped: string;
  /** Unicode's embedding level, which is odd for right to left. */
  level: number;
  x: number;
  width: number;
}

export interface Line {
  /** From left to right. */
  runs: readonly Run[];
  width: number;
  isRtl: boolean;
}

/** No line holds more characters, so no more of an endless text is measured. */
export const LONGEST_LINE = 400;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067]/;
/** Arabic letters, but for those that never join the next. */
const JOINS_NEXT = /(?![ء-إاةد-زوٱ-ٷڈ-ڙۀۃ-ۋۍۏےۓە])(?=\p{L})\p{Script_Extensions=Arabic}\p{M}*$/u;
const JOINS_LAST = /^(?!ء)(?=\p{L})\p{Script_Extensions=Arabic}/u;
const JOINER = "\u200d";

let bidi: Bidi | undefined;

export function textOf(spans: readonly Span[]): string {
  return spans.map(({ text }) => text).join("");
}

/** A paragraph runs the way that its first letter does. */
export function startsRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(/\p{L}/u.exec(text)?.[0] ?? "");
}

/** The spans between two offsets of their text. */
export function sliceSpans(spans: readonly Span[], from: number, to = Infinity): Span[] {
  let start = 0;
  return spans.flatMap((span) => {
    const text = span.text.slice(Math.max(from - start, 0), Math.max(to - start, 0));
    start += span.text.length;
    return text === "" ? [] : [{ ...span, text }];
  });
}

/** A change of style inside an Arabic word must not break its letters apart. */
function shape(whole: string, start: number, end: number): string {
  const joinsAt = (offset: number): string =>
    JOINS_LAST.test(whole.slice(offset)) && JOINS_NEXT.test(whole.slice(0, offset)) ? JOINER : "";
  return joinsAt(start) + whole.slice(start, end) + joinsAt(end);
}

function splitByLevel(spans: readonly Span[], isRtl: boolean): Omit<Run, "x" | "width">[] {
  const whole = textOf(spans);
  const isMixed = isRtl || RIGHT_TO_LEFT.test(whole);
  // Each half of an emoji would count as a left-to-right letter.
  const levels = isMixed
    ? (bidi ??= createBidi()).getEmbeddingLevels(
        whole.replace(/\p{Extended_Pictographic}/gu, (emoji) => "*".repeat(emoji.length)),
        isRtl ? "rtl" : "ltr",
      ).levels
    : undefined;

  const runs = [];
  let start = 0;
  for (const span of spans) {
    const spanEnd = start + span.text.length;
    while (start < spanEnd) {
      const level = levels?.[start] ?? 0;
      let end = levels ? start + 1 : spanEnd;
      while (end < spanEnd && levels?.[end] === level) end++;
      const text = whole.slice(start, end);
      runs.push({ ...span, text, start, level, shaped: levels ? shape(whole, start, end) : text });
      start = end;
    }
  }
  return runs;
}

/** Rule L2 of Unicode's bidirectional algorithm. */
function inVisualOrder<Item extends { level: number }>(runs: readonly Item[], level = 0): Item[] {
  const groups: Item[][] = [];
  for (const run of runs) {
    const last = groups.at(-1);
    if (run.level > level && (last?.[0]?.level ?? level) > level) last?.push(run);
    else groups.push([run]);
  }
  if (level % 2 === 1) groups.reverse();
  return groups.flatMap((group) =>
    group[0]?.level === level ? group : inVisualOrder(group, level + 1),
  );
}

export function layOutLine(
  spans: readonly Span[],
  measure: Measure,
  isRtl = startsRightToLeft(textOf(spans)),
): Line {
  let width = 0;
  const runs = inVisualOrder(splitByLevel(spans, isRtl)).map((run) => {
    const placed = { ...run, x: width, width: measure(run.shaped, run.font) };
    width += placed.width;
    return placed;
  });
  return { runs, width, isRtl };
}

/** Where a text can be cut, its end included. */
export function graphemeEnds(text: string): number[] {
  let end = 0;
  return graphemes(text).map((grapheme) => (end += grapheme.length));
}

/** The last of some rising offsets that fits, found by halving. */
export function lastFitting(ends: readonly number[], fits: (end: number) => boolean): number {
  let [low, high] = [0, ends.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (fits(ends[middle] ?? 0)) low = middle + 1;
    else high = middle;
  }
  return ends[low - 1] ?? 0;
}

/** A line that is too long ends in an ellipsis. */
export function fitLine(spans: readonly Span[], room: number, measure: Measure): Line {
  const whole = layOutLine(spans, measure);
  if (whole.width <= room) return whole;
  const text = textOf(spans);
  function cutAt(end: number): Line {
    const kept = sliceSpans(spans, 0, text.slice(0, end).trimEnd().length);
    const last = kept.pop();
    return layOutLine(
      last ? [...kept, { ...last, text: `${last.text}…` }] : [],
      measure,
      whole.isRtl,
    );
  }
  // Letters differ in width, but seldom by so much that more than this could fit.
  const likely = graphemeEnds(
    text.slice(0, Math.ceil((1.5 * text.length * room) / whole.width) + 16),
  );
  return cutAt(lastFitting(likely.slice(0, -1), (end) => cutAt(end).width <= room));
}

/** How far from the line's left a caret at this offset stands. */
export function caretAt(line: Line, offset: number, measure: Measure): number {
  const run =
    line.runs.find(({ start, text }) => start < offset && offset <= start + text.length) ??
    line.runs.find(({ start }) => start === 0);
  if (!run) return 0;
  const passed = Math.min(measure(run.text.slice(0, offset - run.start), run.font), run.width);
  const isAtEnd = offset === run.start + run.text.length;
  const along = isAtEnd ? run.width : passed;
  return run.x + (run.level % 2 === 1 ? run.width - along : along);
}
