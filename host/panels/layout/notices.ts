// The small panels that only tell: notices, progress and tooltips.
import type { Rectangle } from "../../engine/input.ts";
import type { NoticeCard, PanelGestures } from "../contents.ts";
import type { Drawing, Reaction } from "../drawing.ts";
import { plainParagraphs, wrap } from "./paragraphs.ts";
import { boxAt, inset, middleOf, rightOf, type Setting, Sheet, styleOf } from "./sheet.ts";
import { FONT_SIZE, RADIUS, SEVERITY_ICONS } from "./theme.ts";

type NoticeGesture = PanelGestures["notices"];
type NoticeSheet = Sheet<NoticeGesture>;

const NOTICE = { width: 380, padding: 12, textLeft: 41, closeSize: 24, gap: 4 };
/** Six lines. The wheel shows the rest. */
const TALLEST_TEXT = 120;
const BUTTON = { height: 28, padding: 12, gap: 8 };
const PROGRESS = { widest: 420, height: 38 };
const TOOLTIP = { widest: 320, height: 26, padding: 9 };

/** Gives its height. */
function drawText(
  sheet: NoticeSheet,
  { id, text, isQuoted }: { id: number; text: string; isQuoted: boolean },
  place: Omit<Rectangle, "height">,
): number {
  const { theme, setting } = sheet;
  const [across, down] = isQuoted ? [10, 8] : [0, 0];
  const regionId = `${isQuoted ? "text" : "message"} ${id}`;
  const size = {
    width: place.width - 2 * across - 6,
    deepest: (sheet.scrolled(regionId) ?? 0) + 2 * TALLEST_TEXT,
  };
  const block = wrap(plainParagraphs(text, styleOf(FONT_SIZE, theme.text)), size, setting.measure);
  const bounds = { ...place, height: Math.min(block.height, TALLEST_TEXT) + 2 * down };
  if (isQuoted) sheet.box(bounds, theme.hover, RADIUS.medium);
  sheet.scrolling(
    { id: regionId, role: "text", name: text, bounds: inset(bounds, 0, down) },
    { height: block.height, gesture: { type: "keep", id } },
    (top) => sheet.writeBlock(block, place.x + across, top),
  );
  return bounds.height;
}

/** Gives their height. */
function drawButtons(
  sheet: NoticeSheet,
  notice: NoticeCard,
  place: Omit<Rectangle, "height">,
): number {
  const { theme } = sheet;
  const buttons = [
    { type: "press", name: notice.button },
    { type: "copy", name: notice.text === undefined ? undefined : "Copy" },
  ] as const;
  let { x } = place;
  for (const { type, name } of buttons) {
    if (!name) continue;
    const line = sheet.fit(name, styleOf(FONT_SIZE, theme.text, 500), place.width * 0.65);
    const bounds = { x, y: place.y, width: line.width + 2 * BUTTON.padding, height: BUTTON.height };
    const id = `${type} ${notice.id}`;
    sheet.box(bounds, sheet.isHovered(id) ? theme.selected : theme.raised, RADIUS.medium);
    sheet.outline(bounds, theme.borderStrong, RADIUS.medium);
    sheet.write(line, x + BUTTON.padding, middleOf(bounds));
    sheet.region({
      id,
      role: "button",
      name,
      bounds,
      onClick: () => ({ gesture: { type, id: notice.id } }),
    });
    x = rightOf(bounds) + BUTTON.gap;
  }
  return x === place.x ? 0 : BUTTON.height;
}

/** Gives its bottom. */
function drawNotice(sheet: NoticeSheet, notice: NoticeCard, top: number, width: number): number {
  const { theme } = sheet;
  const { id, severity, title, message, text } = notice;
  const middle = top + NOTICE.padding + 10;
  const color = {
    info: theme.accent,
    success: theme.success,
    warning: theme.warning,
    error: theme.danger,
  }[severity];
  sheet.icon(boxAt(14, middle, 17), { specifier: SEVERITY_ICONS[severity], color });

  const close = boxAt(width - 8 - NOTICE.closeSize, middle, NOTICE.closeSize);
  const column = { x: NOTICE.textLeft, width: width - NOTICE.textLeft - NOTICE.padding };
  const heading = sheet.fit(title, styleOf(FONT_SIZE, theme.text, 600), close.x - column.x);
  sheet.write(heading, column.x, middle);
  sheet.region({ role: "text", name: title, bounds: boxAt(column.x, middle, heading.width, 20) });

  let y = middle + 12;
  if (message) y += drawText(sheet, { id, text: message, isQuoted: false }, { ...column, y });
  if (text !== undefined) {
    y +=
      NOTICE.gap + drawText(sheet, { id, text, isQuoted: true }, { ...column, y: y + NOTICE.gap });
  }
  const buttonsHeight = drawButtons(sheet, notice, { ...column, y: y + BUTTON.gap });
  if (buttonsHeight > 0) y += BUTTON.gap + buttonsHeight;

  if (sheet.isHovered(`close ${id}`)) sheet.box(close, theme.selected, RADIUS.medium);
  sheet.icon(inset(close, 5), { specifier: "lucide:x", color: theme.muted });
  const onClick = (): Reaction<NoticeGesture> => ({ gesture: { type: "close", id } });
  sheet.region({ id: `close ${id}`, role: "button", name: "Close", bounds: close, onClick });
  return y + NOTICE.padding;
}

export function layOutNotices(
  notices: readonly NoticeCard[],
  setting: Setting,
): Drawing<NoticeGesture> {
  const width = Math.min(NOTICE.width, setting.room.width);
  const heightOf = (notice: NoticeCard): number => drawNotice(new Sheet(setting), notice, 0, width);
  const cards = notices.map((notice) => ({ notice, height: heightOf(notice) }));
  // On a small screen, the older ones wait.
  const total = (): number => cards.reduce((sum, { height }) => sum + height, 0);
  while (cards.length > 1 && total() > setting.room.height) cards.shift();

  const sheet: NoticeSheet = new Sheet(setting);
  let y = 0;
  for (const { notice, height } of cards) {
    const bounds = { x: 0, y, width, height };
    if (y > 0) sheet.box({ ...bounds, height: 1 }, sheet.theme.border);
    const role = notice.severity === "error" ? "alert" : "status";
    sheet.region({ role, name: "", bounds }, () => drawNotice(sheet, notice, bounds.y, width));
    y += height;
  }
  const spoken = notices.map(({ title, message, text = "" }) =>
    `${title}: ${message} ${text}`.replace(/\s+/g, " ").trim(),
  );
  return sheet.finish({ width, height: y }, { spoken: spoken.join("\n") });
}

export function layOutProgress(
  titles: readonly string[],
  setting: Setting,
): Drawing<PanelGestures["progress"]> {
  const sheet = new Sheet<PanelGestures["progress"]>(setting);
  const { theme } = sheet;
  const { height } = PROGRESS;
  const middle = height / 2;
  const keyLook = styleOf(FONT_SIZE * 0.85, theme.muted, 500);
  const [label, key] = [
    sheet.fit("Cancel", styleOf(FONT_SIZE, theme.muted)),
    sheet.fit("Esc", keyLook),
  ];
  const buttonWidth = label.width + key.width + 36;

  const spoken = [...new Set(titles)].join(", ");
  const room = Math.min(PROGRESS.widest, setting.room.width) - buttonWidth - 48;
  sheet.spinner(boxAt(13, middle, 13));
  const end = sheet.write(sheet.fit(spoken, styleOf(FONT_SIZE, theme.text), room), 35, middle);
  sheet.region({ role: "status", name: spoken, bounds: { x: 0, y: 0, width: end, height } });

  const bounds = boxAt(end + 9, middle, buttonWidth, height - 8);
  if (sheet.isHovered("cancel")) sheet.box(bounds, theme.hover, 8);
  sheet.write(label, bounds.x + 10, middle);
  sheet.chip(key, rightOf(bounds) - 7, middle, { font: keyLook.font, ground: theme.selected });
  const onClick = (): Reaction<PanelGestures["progress"]> => ({ gesture: { type: "cancel" } });
  sheet.region({ id: "cancel", role: "button", name: "Cancel", bounds, onClick });
  return sheet.finish({ width: rightOf(bounds) + 4, height }, { spoken });
}

export function layOutTooltip(text: string, setting: Setting): Drawing<never> {
  const sheet = new Sheet<never>(setting);
  const { widest, height, padding } = TOOLTIP;
  const line = sheet.fit(text, styleOf(12, sheet.theme.text, 500), widest);
  const size = { width: sheet.write(line, padding, height / 2) + padding, height };
  sheet.region({ role: "text", name: text, bounds: { x: 0, y: 0, ...size } });
  return sheet.finish({ ...size, cornerRadius: RADIUS.medium }, { spoken: "" });
}
