import type { PopupGesture } from "../../controller/presenter.ts";
import type { Rectangle } from "../../engine/input.ts";
import { type SearchField, selectionOf } from "../../engine/popup/search-field.ts";
import type { PopupView } from "../../engine/popup/view.ts";
import { caretAt, graphemeEnds, layOutLine } from "./line.ts";
import { boxAt, middleOf, rightOf, type Sheet, styleOf } from "./sheet.ts";
import { withOpacity } from "./theme.ts";

const CARET_WIDTH = 1.5;

/** What was typed in the app: the trigger, the scope and the query. */
export function drawQuery(sheet: Sheet<PopupGesture>, view: PopupView, bounds: Rectangle): void {
  const { theme } = sheet;
  const { trigger, scope, query } = view;
  const em = view.style.fontSize;
  const middle = middleOf(bounds);
  let left =
    sheet.write(sheet.fit(trigger, styleOf(em, theme.accent, 750)), bounds.x, middle) + em / 2;
  if (scope !== undefined) {
    const look = styleOf(em * 0.875, theme.accent, 600);
    const line = sheet.fit(`@${scope}`, look, bounds.width / 3);
    left += line.width + look.font.size;
    sheet.chip(line, left, middle, { font: look.font, ground: theme.accentSoft });
    left += em / 2;
  }
  const text = query || (scope ? "Type to search" : "Type to search, or @ for scopes");
  const look = styleOf(em, query ? theme.text : theme.muted);
  sheet.write(sheet.fit(text, look, rightOf(bounds) - left), left, middle);
  sheet.region({
    role: "text",
    name: [trigger, scope && `@${scope}`, text].filter(Boolean).join(" "),
    bounds,
  });
}

/** The palette's own field. Gives its caret. */
export function drawField(
  sheet: Sheet<PopupGesture>,
  field: SearchField,
  whole: Rectangle,
  em: number,
): Rectangle {
  const { theme } = sheet;
  const { measure } = sheet.setting;
  const middle = middleOf(whole);
  sheet.icon(boxAt(whole.x, middle, em), { specifier: "lucide:search", color: theme.muted });
  const bounds = { ...whole, x: whole.x + em * 1.6, width: whole.width - em * 1.6 };

  const { text, composing } = field;
  const [start, end] = selectionOf(field);
  const look = styleOf(em, theme.text);
  // What is being composed will replace the selection.
  const between = composing
    ? { ...look, text: composing, isUnderlined: true }
    : { ...look, text: text.slice(start, end), background: withOpacity(theme.accent, 0.3) };
  const spans = [
    { ...look, text: text.slice(0, start) },
    between,
    { ...look, text: text.slice(end) },
  ];
  const line = layOutLine(spans, measure);
  const along = caretAt(line, composing ? start + composing.length : field.caret, measure);
  const left = bounds.x - Math.max(along + CARET_WIDTH - bounds.width, 0);
  const caret = boxAt(left + along, middle, CARET_WIDTH, em * 1.25);
  sheet.clip(bounds, () => {
    const hint = sheet.fit("Search everything…", styleOf(em, theme.muted));
    if (line.runs.length === 0) sheet.write(hint, left + 2 * CARET_WIDTH, middle);
    sheet.write(line, left, middle);
    sheet.box(caret, theme.accent);
  });

  function offsetNearest(x: number): number {
    const distanceTo = (offset: number): number =>
      Math.abs(left + caretAt(line, offset, measure) - x);
    return graphemeEnds(text).reduce(
      (best, offset) => (distanceTo(offset) < distanceTo(best) ? offset : best),
      0,
    );
  }
  sheet.region({
    role: "text",
    name: text,
    bounds,
    onClick: ({ x }) => ({ gesture: { type: "caret", offset: offsetNearest(x) } }),
  });
  return caret;
}
