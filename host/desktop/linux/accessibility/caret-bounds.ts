// The caret's place on the screen, from toolkits that each measure it their own way.
import { setTimeout as sleep } from "node:timers/promises";
import type { Rectangle } from "../../../engine/input.ts";
import type { Field } from "./accessibility.ts";
import { caretOffsetOf, caretPath } from "./field-text.ts";
import type { Origin } from "./widget.ts";

/** In units. Kate gives a character no height, and an entry of GTK 4.8 gives it no place at all. */
const GUESS = { lineHeight: 18, characterWidth: 7, tallestLine: 32 };
/** A toolkit may count the window's border in, so the ratio is a little off. */
const SCALE_STEP = 0.05;
const TALLEST_MENU_BAR = 60;
/** A browser measures a page's characters only once it has been asked for one. */
const MEASURING = { rounds: 5, pauseMs: 20 };

/** The right edge of the character before the caret, as the toolkit measures. */
async function ownMeasure(field: Field, origin: Origin): Promise<Rectangle | undefined> {
  const outer = { widget: field.widget, offset: await caretOffsetOf(field.widget) };
  if (outer.offset < 0) return undefined;
  const { widget, offset } = (field.toolkit.isBrowser && (await caretPath(outer)).at(-1)) || outer;
  const measure = (): Promise<Rectangle | undefined> =>
    widget.characterBounds(Math.max(0, offset - 1), origin);
  let character = await measure();
  const mayBeEarly = field.toolkit.isBrowser && offset > 0;
  for (let round = 0; !character && mayBeEarly && round < MEASURING.rounds; round++) {
    character = await sleep(MEASURING.pauseMs).then(measure);
  }
  if (character) {
    const x = character.x + (offset > 0 ? character.width : 0);
    return { x, y: character.y, width: 0, height: character.height || GUESS.lineHeight };
  }
  const box = await widget.bounds(origin);
  if (!box) return undefined;
  const along = field.isMultiLine ? 0 : Math.min(offset * GUESS.characterWidth, box.width);
  return { x: box.x + along, y: box.y, width: 0, height: Math.min(box.height, GUESS.tallestLine) };
}

/** What takes a toolkit's measures to the screen's pixels. */
interface Mapping {
  scale: number;
  x: number;
  y: number;
}

async function mappingOf(field: Field, window: Rectangle): Promise<Mapping> {
  const { from } = field.toolkit.places;
  const outermost = await field.outermost;
  const isDrawnInGtk = field.toolkit.editsWell && !field.isNative;
  const [own, pane] = await Promise.all([
    outermost?.window.bounds(from),
    isDrawnInGtk ? outermost?.pane?.bounds(from) : undefined,
  ]);
  const ratio = own?.width ? window.width / own.width : 1;
  const scale = Math.max(1, Math.round(ratio / SCALE_STEP) * SCALE_STEP);
  if (from === "window") {
    const border = own ? (window.width - own.width * scale) / 2 : 0;
    return { scale, x: window.x + border, y: window.y + border };
  }
  // LibreOffice forgets the menu bar above its pane, which in truth ends where the window does.
  const shortfall = pane ? window.y + window.height - (pane.y + pane.height) * scale : 0;
  const isMenuBar = shortfall > 0 && shortfall <= TALLEST_MENU_BAR * scale;
  return { scale, x: 0, y: isMenuBar ? shortfall : 0 };
}

/** `windowBounds` is the field's window as the X server has it, without its shadow. */
export async function caretBounds(
  field: Field,
  windowBounds: Promise<Rectangle | undefined>,
): Promise<Rectangle | undefined> {
  const [caret, mapping] = await Promise.all([
    ownMeasure(field, field.toolkit.places.from),
    windowBounds.then((window) => window && mappingOf(field, window)),
  ]);
  if (!caret || !mapping) return undefined;
  return {
    x: Math.round(mapping.x + caret.x * mapping.scale),
    y: Math.round(mapping.y + caret.y * mapping.scale),
    width: 0,
    height: Math.round(caret.height * mapping.scale),
  };
}
