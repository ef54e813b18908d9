// The focused field, as the editing policy sees and changes it.
import type { Sight } from "../../editing/ports.ts";
import { isOutOfSight } from "../../editing/stand-in.ts";
import type { Style } from "../../editing/style-closer.ts";
import type { Field } from "./accessibility.ts";
import {
  caretOffsetOf,
  caretPath,
  lengthOf,
  type Position,
  readBefore,
  readWhole,
} from "./field-text.ts";
import { notePlaced, trueCaretOffset } from "./stuck-caret.ts";
import type { Widget } from "./widget.ts";

/** A field with more than this holds someone's text. */
const LONGEST_BLANK = 4;
const BLANK = /^[\s\u200b]*$/;
const BY_CHARACTER = 0;
const NORMAL_WEIGHT = 500;
const MASK = /^[•●∗*·]/;
/** Some field may never stand still. */
const MOST_READINGS = 4;

/** Calc counts no selection while it has one, so the first is asked for outright. */
async function selectionIn(widget: Widget): Promise<{ start: number; end: number } | undefined> {
  const [one = 0, other = 0] = (await widget.call("Text.GetSelection", "i", 0)).map(Number);
  return one === other ? undefined : { start: Math.min(one, other), end: Math.max(one, other) };
}

async function moveCaret({ widget, offset }: Position): Promise<boolean> {
  return (await widget.call("Text.SetCaretOffset", "i", offset))[0] === true;
}

async function replace(widget: Widget, start: number, end: number, text: string): Promise<void> {
  const sent = text.toWellFormed();
  await Promise.all([
    end > start && widget.call("EditableText.DeleteText", "ii", start, end),
    text !== "" &&
      widget.call("EditableText.InsertText", "isi", start, sent, Buffer.byteLength(sent)),
    // This also scrolls the caret into view.
    moveCaret({ widget, offset: start + Array.from(sent).length }),
  ]);
}

async function hasChanged(widget: Widget, caret: number, length: number): Promise<boolean> {
  const [caretNow, lengthNow] = await Promise.all([caretOffsetOf(widget), lengthOf(widget)]);
  return caretNow !== caret || lengthNow !== length;
}

/** Nothing if the field has lost the focus. */
export async function sightOf(
  field: Field,
  reach: number,
  reading = 1,
): Promise<Sight | undefined> {
  const { toolkit, isNative } = field;
  const widget = field.direct ?? field.widget;
  const [states, offset, length, outerSelection] = await Promise.all([
    widget.states(),
    caretOffsetOf(widget),
    lengthOf(widget),
    selectionIn(widget),
  ]);
  if (!states?.isFocused || length < 0) return undefined;
  const outer = { widget, offset: await trueCaretOffset(field, { offset, length }) };
  const path = toolkit.isBrowser ? await caretPath(outer) : [outer];
  const inner = path.at(-1) ?? outer;
  const [selection, innerLength] =
    inner === outer
      ? [outerSelection, length]
      : await Promise.all([selectionIn(inner.widget), lengthOf(inner.widget)]);
  const start = { widget: inner.widget, offset: selection?.start ?? inner.offset };
  const caret = inner === outer ? offset : inner.offset;
  const isTorn = (): Promise<boolean> => hasChanged(inner.widget, caret, innerLength);
  const mayBeTorn = reading < MOST_READINGS;
  // An app answers in order, so where one call gives the text, the check can go out behind it.
  const checksAtOnce = mayBeTorn && reach > 0 && isNative && !toolkit.isBrowser;
  const [passage, whole, wasTorn] = await Promise.all([
    readBefore(path.with(-1, start), reach, { mayFlow: !isNative && !toolkit.isBrowser }),
    toolkit.isBrowser && innerLength <= LONGEST_BLANK && length <= LONGEST_BLANK
      ? readWhole(widget)
      : undefined,
    checksAtOnce && isTorn(),
  ]);
  // Between two calls the app may have taken a key, and then the places are of another text.
  const isChecked = checksAtOnce && passage.isAllOf(widget);
  const needsCheck = mayBeTorn && !isChecked && (reach > 0 || whole !== undefined);
  if (wasTorn || (needsCheck && (await isTorn()))) return sightOf(field, reach, reading + 1);

  const sight: Sight = {
    field: widget.id,
    state: [start.widget.id, start.offset, selection?.end, innerLength, length].join(),
    before: passage.text,
    hasSelection: selection !== undefined,
    isBlank: length === 0 || (whole !== undefined && BLANK.test(whole)),
    isPrompt: !toolkit.isBrowser,
    focus: async () => void (await widget.call("Component.GrabFocus")),
    async placeCaret(back) {
      const position = back === 0 ? start : passage.positionBack(back);
      notePlaced(field);
      return position !== undefined && moveCaret(position);
    },
  };
  if (!isNative || !toolkit.editsWell) return sight;
  const end = selection?.end ?? start.offset;
  return {
    ...sight,
    replace: (back, text) =>
      replace(widget, (passage.positionBack(back) ?? start).offset, end, text),
  };
}

function stylesIn(attributes: unknown): Style[] {
  const valueOf = (name: string): unknown => Reflect.get(Object(attributes), name);
  const styles: (Style | false)[] = [
    Number(valueOf("weight")) > NORMAL_WEIGHT && "bold",
    valueOf("style") === "italic" && "italic",
    valueOf("underline") === "single" && "underline",
  ];
  return styles.filter((style) => style !== false);
}

/** The styles that the character before the caret has, and its paragraph has not. */
export async function stylesAtCaret({ widget: outer }: Field): Promise<Style[]> {
  const path = await caretPath({ widget: outer, offset: await caretOffsetOf(outer) });
  const { widget, offset } = path.at(-1) ?? { widget: outer, offset: 0 };
  if (offset <= 0) return [];
  const [[own], [usual]] = await Promise.all([
    widget.call("Text.GetAttributeRun", "ib", offset - 1, true),
    widget.call("Text.GetDefaultAttributes"),
  ]);
  const inherited = stylesIn(usual);
  return stylesIn(own).filter((style) => !inherited.includes(style));
}

/** Such an entry tells its true text, but lays out a mask. Nothing while it is empty. */
export async function hidesItsText(widget: Widget): Promise<boolean | undefined> {
  const [[real], [shown]] = await Promise.all([
    widget.call("Text.GetText", "ii", 0, 1),
    widget.call("Text.GetStringAtOffset", "iu", 0, BY_CHARACTER),
  ]);
  return real ? shown !== real && MASK.test(String(shown)) : undefined;
}

/** Editors that draw their own text keep a field that is too small to see, or is named otherwise. */
export async function isStandIn({ widget, toolkit }: Field): Promise<boolean> {
  if (!toolkit.isBrowser) return false;
  const [bounds, isRenamed] = await Promise.all([widget.bounds("window"), widget.hasOwnRoleName()]);
  if (isRenamed) return true;
  // Firefox gives no bounds for what has no size, and none at all until it has measured the page.
  if (!bounds) return (await (await widget.parent())?.bounds("window")) !== undefined;
  return isOutOfSight(bounds);
}
