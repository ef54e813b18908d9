import type { BarButton, BarView } from "../../controller/presenter.ts";
import type { Rectangle } from "../../engine/input.ts";
import type { PanelGestures } from "../contents.ts";
import type { Drawing, Reaction } from "../drawing.ts";
import { type Block, plainParagraphs, wrap } from "./paragraphs.ts";
import { boxAt, inset, middleOf, rightOf, type Setting, Sheet, styleOf } from "./sheet.ts";
import { FONT_SIZE } from "./theme.ts";

type Gesture = PanelGestures["bar"];
type Status = NonNullable<BarView["status"]>;

const PADDING = 4;
const GAP = 1;
const ICON_SIZE = 18;
const BUTTON = { narrowest: 34, widest: 260, height: 31, padding: 10, radius: 8 };
const SEPARATOR_WIDTH = 7;
const LARGEST = { width: 620, height: 136 };
const STATUS = { widest: 440, mostLines: 5, gap: 8 };
const STATUS_NAMES = { working: "Working", success: "Done", failure: "Failed", text: "" };

function layOutStatus({ type, text = "" }: Status, setting: Setting): Drawing<Gesture> {
  const sheet = new Sheet<Gesture>(setting);
  const { theme } = sheet;
  const color = {
    working: theme.text,
    text: theme.text,
    success: theme.success,
    failure: theme.danger,
  }[type];
  const cancel = sheet.fit(type === "working" ? "Cancel" : "", styleOf(FONT_SIZE, theme.muted));
  const before = type === "text" ? 0 : ICON_SIZE + (text ? STATUS.gap : 0);
  const after = cancel.width && cancel.width + STATUS.gap;
  const trimmings = 2 * (PADDING + BUTTON.padding) + before + after;
  const paragraphs = text ? plainParagraphs(text, styleOf(FONT_SIZE, color)) : [];
  const wrapAt = (width: number): Block =>
    wrap(paragraphs, { width, deepest: (STATUS.mostLines - 1) * FONT_SIZE * 1.5 }, setting.measure);
  // The second time, a right-to-left text ends at the edge of its own width.
  const block = wrapAt(wrapAt(Math.min(STATUS.widest, setting.room.width) - trimmings).width + 1);

  const size = {
    width: block.width + trimmings,
    height: Math.max(block.height + 10, BUTTON.height) + 2 * PADDING,
  };
  const bounds = inset({ x: 0, y: 0, ...size }, PADDING);
  const middle = middleOf(bounds);
  const mark = boxAt(bounds.x + BUTTON.padding, middle, ICON_SIZE);
  if (sheet.isHovered("status")) sheet.box(bounds, theme.hover, BUTTON.radius);
  if (type === "working") sheet.spinner(inset(mark, 2));
  if (type === "success") sheet.icon(mark, { specifier: "lucide:check", color });
  if (type === "failure") sheet.icon(mark, { specifier: "lucide:circle-alert", color });
  sheet.writeBlock(block, mark.x + before, middle - block.height / 2);
  sheet.write(cancel, rightOf(bounds) - BUTTON.padding - cancel.width, middle);

  const spoken = text || STATUS_NAMES[type];
  const name = type === "working" ? `${spoken}, Cancel` : spoken;
  const onClick = (): Reaction<Gesture> => ({ gesture: { id: "status", secondary: false } });
  sheet.region({ role: "status", name: "", bounds }, () =>
    sheet.region({ id: "status", role: "button", name, bounds, onClick }),
  );
  return sheet.finish(size, { spoken });
}

function widthOf(sheet: Sheet<Gesture>, { title, icon, separator }: BarButton): number {
  if (separator) return SEPARATOR_WIDTH;
  if (icon) return BUTTON.narrowest + ICON_SIZE * (sheet.setting.aspectOf(icon) - 1);
  const { width } = sheet.fit(
    title,
    styleOf(FONT_SIZE, "", 500),
    BUTTON.widest - 2 * BUTTON.padding,
  );
  return Math.max(Math.ceil(width) + 2 * BUTTON.padding, BUTTON.narrowest);
}

function drawButton(
  sheet: Sheet<Gesture>,
  button: BarButton,
  bounds: Rectangle,
  isSelected: boolean,
): void {
  const { theme } = sheet;
  const { id, title, icon, disabled } = button;
  if (button.separator) return sheet.box(inset(bounds, 3, 6), theme.borderStrong);
  const isLit = !disabled && (isSelected || sheet.isHovered(id));
  if (isLit) sheet.box(bounds, theme.accentFill, BUTTON.radius);
  const resting = disabled ? theme.borderStrong : theme.text;
  const [color, ground] = isLit ? [theme.onAccent, theme.accentFill] : [resting, theme.background];

  let isCut = false;
  if (icon) {
    const place = inset(
      bounds,
      (BUTTON.narrowest - ICON_SIZE) / 2,
      (BUTTON.height - ICON_SIZE) / 2,
    );
    sheet.icon(place, { specifier: icon, title, color, ground });
  } else {
    const line = sheet.fit(
      title,
      styleOf(FONT_SIZE, color, 500),
      bounds.width - 2 * BUTTON.padding,
    );
    isCut = line.runs.some(({ text }) => text.endsWith("…")) && !title.endsWith("…");
    sheet.write(line, bounds.x + (bounds.width - line.width) / 2, middleOf(bounds));
  }
  sheet.region({
    id,
    role: "button",
    name: title,
    tooltip: icon || isCut ? title : undefined,
    bounds,
    isSelected,
    isDisabled: disabled,
    onClick: ({ secondary }) => (disabled ? {} : { gesture: { id, secondary } }),
  });
}

export function layOutBar(view: BarView, setting: Setting): Drawing<Gesture> {
  if (view.status) return layOutStatus(view.status, setting);
  const sheet = new Sheet<Gesture>(setting);
  const widest = Math.min(LARGEST.width, setting.room.width) - PADDING;
  let [x, y, width] = [PADDING, PADDING, 0];
  const placed = view.buttons.map((button) => {
    const own = Math.min(widthOf(sheet, button), widest - PADDING);
    if (x + own > widest) [x, y] = [PADDING, y + BUTTON.height + GAP];
    const bounds = { x, y, width: own, height: BUTTON.height };
    x += own + GAP;
    width = Math.max(width, rightOf(bounds) + PADDING);
    return { button, bounds };
  });

  const selected = placed[view.selected ?? -1];
  const below = BUTTON.height + PADDING;
  const content = { height: y + below, reveal: (selected?.bounds.y ?? 0) + below };
  const size = {
    width: Math.max(width, 2 * PADDING),
    height: Math.min(content.height, LARGEST.height),
  };
  const toolbar = {
    id: `buttons around ${view.selected}`,
    role: "toolbar",
    name: "Actions",
  } as const;
  sheet.scrolling({ ...toolbar, bounds: { x: 0, y: 0, ...size } }, content, (top) => {
    for (const each of placed) {
      drawButton(sheet, each.button, { ...each.bounds, y: top + each.bounds.y }, each === selected);
    }
  });
  return sheet.finish(size, { spoken: selected?.button.title ?? "", focused: selected?.button.id });
}
