// A field's text, which a rich field spreads over a tree of widgets.
import { MAX_DEPTH, type Widget } from "./widget.ts";

/** Stands in a rich field's text for a paragraph, a link or an image. */
const EMBEDDED = "\ufffc";
/** Firefox follows each character that takes two UTF-16 units with this. */
const PADDING = /(?<=[\u{10000}-\u{10ffff}])\ufeff/gu;

export interface Position {
  widget: Widget;
  offset: number;
}

/** A stretch of one widget's text, which ends at `offset`. */
interface Run extends Position {
  text: string;
  /** GTK and Chromium count characters. The others count UTF-16 units. */
  countsCharacters: boolean;
}

/** Where a paragraph starts or ends. Several in a row are one line break. */
const BORDER = "border";
type Part = Run | typeof BORDER;

function measure(text: string, { countsCharacters }: Run): number {
  return countsCharacters ? Array.from(text).length : text.length;
}

export async function caretOffsetOf(widget: Widget): Promise<number> {
  return Number((await widget.get("Text", "CaretOffset")) ?? -1);
}

export async function lengthOf(widget: Widget): Promise<number> {
  return Number((await widget.get("Text", "CharacterCount")) ?? -1);
}

async function readRun({ widget, offset }: Position, length: number): Promise<Run> {
  const start = Math.max(0, offset - length);
  const [answer] = offset > start ? await widget.call("Text.GetText", "ii", start, offset) : [];
  const raw = typeof answer === "string" ? answer : "";
  const text = raw.replace(PADDING, "");
  return { widget, offset, text, countsCharacters: text === raw && raw.length > offset - start };
}

/** The caret in the field, and then in each embedded widget that holds it, down to the innermost. */
export async function caretPath(outer: Position): Promise<Position[]> {
  const path = [outer];
  for (let { widget, offset } = outer; path.length < MAX_DEPTH;) {
    const inner = await widget.embeddedAt(offset);
    const innerOffset = inner ? await caretOffsetOf(inner) : -1;
    if (!inner || innerOffset < 0) break;
    [widget, offset] = [inner, innerOffset];
    path.push({ widget, offset });
  }
  return path;
}

/** Collects text backwards, until it has enough. */
class Collector {
  readonly parts: Part[] = [];
  #wanted: number;

  constructor(reach: number) {
    this.#wanted = reach;
  }

  get isFull(): boolean {
    return this.#wanted <= 0;
  }

  async addBefore(end: Position, depth: number, { endsBlock = false } = {}): Promise<void> {
    const whole = await readRun(end, this.#wanted + 1);
    const texts = whole.text.split(EMBEDDED).reverse();
    let { offset } = end;
    for (const [index, text] of texts.entries()) {
      // A block's last line break only keeps its last line open.
      const isIdle = endsBlock && index === 0 && text.endsWith("\n");
      const run = {
        ...whole,
        offset: offset - Number(isIdle),
        text: isIdle ? text.slice(0, -1) : text,
      };
      if (text !== "" || texts.length === 1) this.#add(run);
      offset -= measure(text, whole) + 1;
      if (index === texts.length - 1 || this.isFull) return;
      await this.#addEmbedded({ widget: end.widget, offset }, depth);
    }
  }

  async addWhole(widget: Widget, depth: number, options = { endsBlock: false }): Promise<void> {
    const offset = await lengthOf(widget);
    if (offset >= 0 && depth < MAX_DEPTH) await this.addBefore({ widget, offset }, depth, options);
  }

  async #addEmbedded({ widget, offset }: Position, depth: number): Promise<void> {
    const inner = await widget.embeddedAt(offset);
    if (!inner) return;
    const endsBlock = await inner.isBlock();
    if (endsBlock) this.parts.push(BORDER);
    await this.addWhole(inner, depth + 1, { endsBlock });
    if (endsBlock) this.parts.push(BORDER);
  }

  #add(run: Run): void {
    this.#wanted -= run.text.length + Number(this.parts.at(-1) === BORDER);
    this.parts.push(run);
  }
}

/** Text that was read up to some place, and the way from a point in it to the widget that has it. */
export class Passage {
  readonly text: string;
  /** From the last to the first, each with the line break that follows it. */
  readonly #runs: { run: Run; lineBreak: string }[] = [];

  constructor(parts: readonly Part[], reach: number) {
    for (const [index, run] of parts.entries()) {
      const endsLine = parts[index - 1] === BORDER && this.#runs.length > 0;
      if (run !== BORDER) this.#runs.push({ run, lineBreak: endsLine ? "\n" : "" });
    }
    const texts = this.#runs.map(({ run, lineBreak }) => run.text + lineBreak);
    const text = texts.reverse().join("");
    this.text = text.slice(Math.max(0, text.length - reach));
  }

  /** No part of it was read from another widget. */
  isAllOf(widget: Widget): boolean {
    return this.#runs.every(({ run }) => run.widget === widget);
  }

  /** The place this many UTF-16 units before its end. */
  positionBack(distance: number): Position | undefined {
    let left = distance;
    for (const { run, lineBreak } of this.#runs) {
      left -= lineBreak.length;
      if (left <= run.text.length) {
        const passed = run.text.slice(run.text.length - left);
        return { widget: run.widget, offset: run.offset - measure(passed, run) };
      }
      left -= run.text.length;
    }
    return undefined;
  }
}

/** The last `reach` UTF-16 units before the end of a {@link caretPath}. */
export async function readBefore(
  path: readonly Position[],
  reach: number,
  { mayFlow }: { mayFlow: boolean },
): Promise<Passage> {
  const collector = new Collector(reach);
  for (const [depth, position] of Array.from(path.entries()).reverse()) {
    if (collector.isFull) break;
    const isAtStart = position.offset === 0 && depth < path.length - 1;
    if (!isAtStart) await collector.addBefore(position, depth);
    if (depth > 0 && !collector.isFull && (await position.widget.isBlock()))
      collector.parts.push(BORDER);
  }
  let paragraph = path[0]?.widget;
  while (mayFlow && !collector.isFull && (paragraph = await paragraph?.paragraphBefore())) {
    const count = collector.parts.push(BORDER);
    await collector.addWhole(paragraph, 0);
    if (collector.parts.length === count) break;
  }
  return new Passage(collector.parts, reach);
}

/** Nothing if it has no text. */
export async function readWhole(widget: Widget): Promise<string | undefined> {
  const collector = new Collector(Infinity);
  await collector.addWhole(widget, 0);
  return collector.parts.length > 0 ? new Passage(collector.parts, Infinity).text : undefined;
}
