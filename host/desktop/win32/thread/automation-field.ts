// A field as UI Automation shows it: in browsers, Office, and apps that draw their own controls.
import { normalizeLineEnds } from "@tabext/sdk";
import type { Rectangle } from "../../../engine/input.ts";
import { countGraphemes } from "../../../engine/text.ts";
import { isOutOfSight } from "../../editing/stand-in.ts";
import type { Value } from "../native/com.ts";
import { LONGEST_FIELD, type Reading, type TextField } from "./text-field.ts";

type End = "start" | "end";

export interface TextRange {
  clone(): TextRange | undefined;
  text(most: number): string | undefined;
  /** Below 0 if this end comes first. Most apps give the distance. */
  compare(end: End, to: TextRange, toEnd: End): number;
  /** One app's character is a UTF-16 unit, and another's a whole emoji. */
  move(end: End, characters: number): boolean;
  moveTo(end: End, to: TextRange, toEnd: End): boolean;
  select(): boolean;
  /** Left, top, width and height of each line. */
  rectangles(): number[];
}

export interface Ranges {
  selection: TextRange;
  document: TextRange;
}

export interface Element {
  /** Nothing for one that the app does not give. */
  property(
    name: "runtimeId" | "bounds" | "controlType" | "isPassword" | "framework" | "isReadOnly",
  ): Value;
  /** Nothing if it has no text, or no caret. */
  ranges(): Ranges | undefined;
}

/** A combo box, an edit and a document. */
const TYPES_OF_TEXT = new Set<Value>([50_003, 50_004, 50_030]);
/** A list, a tree, and the items of each. */
const TYPES_OF_ITEMS = new Set<Value>([50_007, 50_008, 50_023, 50_024]);
const BROWSERS = new Set<Value>(["Chrome", "Gecko"]);
/** So much before the caret is always read, for the field's state. */
const LEAST_REACH = 400;
const LONGEST_BLANK = 4;
/** A page's empty field may hold a line break, or the mark for an object. */
const BLANK = /^[\s\u200b\ufffc]*$/;

function rectangleOf(values: Value): Rectangle | undefined {
  const [x = 0, y = 0, width = 0, height] = Array.isArray(values) ? values : [];
  return height === undefined ? undefined : { x, y, width, height };
}

export class AutomationField implements TextField {
  readonly id: string;
  readonly isPassword: boolean;
  readonly isEditable: boolean;
  readonly isStandIn: boolean;
  readonly isPrompt = false;
  readonly #ranges: Ranges | undefined;

  /** A page gives the focus to the list of suggestions under a field, so its items do not count. */
  static of(element: Element): AutomationField | "items" | undefined {
    const type = element.property("controlType");
    const isOnPage = BROWSERS.has(element.property("framework"));
    if (element.property("isPassword") === true)
      return new AutomationField(element, undefined, isOnPage);
    if (TYPES_OF_ITEMS.has(type)) return isOnPage ? undefined : "items";
    const ranges = TYPES_OF_TEXT.has(type) ? element.ranges() : undefined;
    return ranges && new AutomationField(element, ranges, isOnPage);
  }

  /** A password's text is never asked for. */
  private constructor(element: Element, ranges: Ranges | undefined, isOnPage: boolean) {
    const bounds = isOnPage ? rectangleOf(element.property("bounds")) : undefined;
    this.#ranges = ranges;
    this.id = String(element.property("runtimeId"));
    this.isPassword = ranges === undefined;
    this.isEditable = element.property("isReadOnly") !== true;
    this.isStandIn = bounds !== undefined && isOutOfSight({ ...bounds, x: 0, y: 0 });
  }

  read(reach: number): Reading | undefined {
    if (!this.#ranges) return undefined;
    const { selection, document } = this.#ranges;
    // Twice, since a line break may count as two characters.
    const passage = this.#textOf(this.#before(2 * Math.max(reach, LEAST_REACH)));
    const opening = document.text(LONGEST_BLANK + 1);
    if (passage === undefined || opening === undefined) return undefined;
    const selected = selection.compare("end", selection, "start");
    const places = [
      selection.compare("start", document, "start"),
      document.compare("end", selection, "end"),
    ];
    return {
      before: passage.slice(Math.max(passage.length - reach, 0)),
      hasSelection: selected !== 0,
      isBlank: opening.length <= LONGEST_BLANK && BLANK.test(opening),
      state: [...places, selected, passage.slice(-LEAST_REACH)].join(),
    };
  }

  selected(): string | undefined {
    return this.#textOf(this.#ranges?.selection);
  }

  whole(): string | undefined {
    return this.#textOf(this.#ranges?.document);
  }

  /** Tries each way that apps count characters, and moves only over exactly the text meant. */
  placeCaret(back: number): boolean {
    const passed = this.read(back)?.before;
    if (passed?.length !== back) return false;
    const lineBreaks = passed.split("\n").length - 1;
    const counts = new Set([
      countGraphemes(passed),
      Array.from(passed).length,
      back,
      back + lineBreaks,
    ]);
    for (const count of counts) {
      const range = this.#before(count);
      if (range && this.#textOf(range) === passed)
        return range.moveTo("end", range, "start") && range.select();
    }
    return false;
  }

  /** An empty range has no bounds in most apps, so the character before it is asked. */
  caretBounds(): Rectangle | undefined {
    const own = rectangleOf(this.#ranges?.selection.rectangles());
    if (own) return { ...own, width: 0 };
    const last = rectangleOf(this.#before(1)?.rectangles());
    return last && { ...last, x: last.x + last.width, width: 0 };
  }

  #before(characters: number): TextRange | undefined {
    if (!this.#ranges) return undefined;
    const { selection, document } = this.#ranges;
    const range = selection.clone();
    if (!range?.moveTo("end", selection, "start")) return undefined;
    if (characters > 0 && !range.move("start", -characters)) return undefined;
    // In a browser a range can leave its field, for the page around it.
    if (range.compare("start", document, "start") < 0) range.moveTo("start", document, "start");
    return range;
  }

  #textOf(range: TextRange | undefined): string | undefined {
    const text = range?.text(LONGEST_FIELD + 1);
    return text === undefined || text.length > LONGEST_FIELD ? undefined : normalizeLineEnds(text);
  }
}
