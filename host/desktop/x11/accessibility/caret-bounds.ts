// The caret's place on the screen, from toolkits that each measure it their own way.
import type { Rectangle } from "../../../engine/input.ts";
import type { Field } from "./accessibility.ts";
import { caretOffsetOf, caretPath } from "./field-text.ts";
import type { Origin } from "./widget.ts";

/** In units. Kate gives a character no height, and an entry of GTK 4.8 gives it no place at all. */
const GUESS = { lineHeight: 18, characterWidth: 7, tallestLine: 32 };
/** A toolkit may count the window's border in, so the ratio is a little off. */
const SCALE_STEP = 0.05;

/** The right edge of the character before the caret, as the toolkit measures. */
async function ownMeasure(field: Field, origin: Origin): Promise<Rectangle | undefined> {
  const outer = { widget: field.widget, offset: await caretOffsetOf(field.widget) };
  if (outer.offset < 0) return undefined;
  const { widget, offset } = (field.toolkit.isBrowser && (await caretPath(outer)).at(-1)) || outer;
  const character = await widget.characterBounds(Math.max(0, offset - 1), origin);
  if (character) {
    const x = character.x + (offset > 0 ? character.width : 0);
    return { x, y: character.y, width: 0, height: character.height || GUESS.lineHeight };
  }
  const box = await widget.bounds(origin);
  if (!box) return undefined;
  const along = field.isMultiLine ? 0 : Math.min(offset * GUESS.characterWidth, box.width);
  return { x: box.x + along, y: box.y, width: 0, height: Math.min(box.height, GUESS.tallestLine) };
}

async function scaleOf({ topLevel, toolkit }: Field, window: Rectangle): Promise<number> {
  const { from, in: measure } = toolkit.places;
  const own = measure === "units" ? await (await topLevel)?.bounds(from) : undefined;
  return own?.width
    ? Math.max(1, Math.round(window.width / own.width / SCALE_STEP) * SCALE_STEP)
    : 1;
}

/** `windowBounds` is the field's window as the X server has it, without its shadow. */
export async function caretBounds(
  field: Field,
  windowBounds: Promise<Rectangle | undefined>,
): Promise<Rectangle | undefined> {
  const { from } = field.toolkit.places;
  const [caret, window, scale] = await Promise.all([
    ownMeasure(field, from),
    windowBounds,
    windowBounds.then((bounds) => (bounds ? scaleOf(field, bounds) : 1)),
  ]);
  const origin = from === "window" ? window : { x: 0, y: 0 };
  if (!caret || !origin) return undefined;
  return {
    x: origin.x + Math.round(caret.x * scale),
    y: origin.y + Math.round(caret.y * scale),
    width: 0,
    height: Math.round(caret.height * scale),
  };
}
