import type { Rectangle } from "../../engine/input.ts";
import type { PopupDetail } from "../../engine/popup/view.ts";
import { banner } from "./banner.ts";
import type { Span } from "./line.ts";
import { type Paragraph, plainParagraphs, wrap } from "./paragraphs.ts";
import { richParagraphs } from "./rich-text.ts";
import { inset, type Sheet, styleOf } from "./sheet.ts";
import { RADIUS, type Theme } from "./theme.ts";

const PADDING = 14;
const GAP = 8;
const CARD_PADDING = { across: 10, down: 8 };
/** How a preview writes a field that is yet to be filled in, and a key press. */
const PLACEHOLDER = /(‹[^‹›]{1,60}›)/;

function markPlaceholders(paragraph: Paragraph, theme: Theme): Paragraph {
  const mark = (span: Span): Span[] =>
    span.text.split(PLACEHOLDER).map((text, index) => {
      if (index % 2 === 0) return { ...span, text };
      // Spaces that do not break keep a field on one line, and pad it.
      const padded = `\u202f${text.slice(1, -1).replaceAll(" ", "\u00a0")}\u202f`;
      return { ...span, text: padded, color: theme.accent, background: theme.accentSoft };
    });
  return { ...paragraph, spans: paragraph.spans.flatMap(mark) };
}

/** The selected row's title, warnings, preview and documentation, over the name of its source. */
export function drawDetail<Gesture>(
  sheet: Sheet<Gesture>,
  detail: PopupDetail,
  bounds: Rectangle,
  fontSize: number,
): void {
  const { theme, setting } = sheet;
  const { title, source, preview, formatted, documentation } = detail;
  const { x, width } = inset(bounds, PADDING);
  const [top, bottom] = [bounds.y + fontSize * 1.2 + 6, bounds.y + bounds.height - fontSize * 1.3];
  sheet.write(sheet.fit(title, styleOf(fontSize, theme.text, 600), width), x, top);
  sheet.write(sheet.fit(source, styleOf(fontSize * 0.9, theme.muted), width), x, bottom);

  const y = top + fontSize * 1.2;
  const window = { ...bounds, y, height: bottom - fontSize - y };
  const id = `preview of ${title}`;
  // Far enough to know that there is more, and to let the wheel get there.
  const deepest = (sheet.scrolled(id) ?? 0) + 1.5 * window.height;
  const plain = styleOf(fontSize, theme.text);
  const paragraphs =
    formatted === undefined
      ? plainParagraphs(preview.replace(/\n+$/, ""), plain)
      : richParagraphs(formatted, plain, theme);

  const pieces = detail.warnings.map((text) =>
    banner(sheet, { severity: "warning", text }, { width, fontSize: fontSize * 0.95 }),
  );
  if (preview !== "" || formatted) {
    const marked = paragraphs.map((paragraph) => markPlaceholders(paragraph, theme));
    const block = wrap(
      marked,
      { width: width - 2 * CARD_PADDING.across, deepest },
      setting.measure,
    );
    const height = block.height + 2 * CARD_PADDING.down;
    const draw = (left: number, cardTop: number): void => {
      const card = { x: left, y: cardTop, width, height };
      sheet.box(card, theme.hover, RADIUS.medium);
      sheet.writeBlock(block, left + CARD_PADDING.across, cardTop + CARD_PADDING.down);
      sheet.region({ role: "text", name: preview, bounds: card });
    };
    pieces.push({ height, draw });
  }
  if (documentation) {
    const lines = plainParagraphs(documentation, styleOf(fontSize, theme.muted));
    const block = wrap(lines, { width, deepest }, setting.measure);
    const draw = (left: number, textTop: number): void => {
      sheet.writeBlock(block, left, textTop);
      const place = { x: left, y: textTop, width, height: block.height };
      sheet.region({ role: "text", name: documentation, bounds: place });
    };
    pieces.push({ height: block.height, draw });
  }

  const height = pieces.reduce((sum, piece) => sum + piece.height + GAP, -GAP);
  sheet.scrolling({ id, role: "group", name: "Preview", bounds: window }, { height }, (start) => {
    let next = start;
    for (const piece of pieces) {
      piece.draw(x, next);
      next += piece.height + GAP;
    }
  });
}
