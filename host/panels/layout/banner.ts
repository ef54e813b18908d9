import type { Rectangle } from "../../engine/input.ts";
import { type Block, plainParagraphs, wrap } from "./paragraphs.ts";
import { boxAt, inset, type Sheet, styleOf } from "./sheet.ts";
import { RADIUS, SEVERITY_ICONS } from "./theme.ts";

const PADDING = { across: 10, down: 7 };
const MOST_LINES = 4;

export interface Banner {
  height: number;
  draw(x: number, y: number): void;
}

/** A warning or an error on a ground of its colour. */
export function banner<Gesture>(
  sheet: Sheet<Gesture>,
  message: { severity: "warning" | "error"; text: string },
  { width, fontSize }: { width: number; fontSize: number },
): Banner {
  const { theme, setting } = sheet;
  const { severity, text } = message;
  const [color, ground] =
    severity === "error" ? [theme.danger, theme.dangerSoft] : [theme.warning, theme.warningSoft];
  const indent = PADDING.across + fontSize * 1.6;
  const size = {
    width: width - indent - PADDING.across,
    deepest: (MOST_LINES - 1) * fontSize * 1.5,
  };
  const block: Block = wrap(plainParagraphs(text, styleOf(fontSize, color)), size, setting.measure);
  const height = block.height + 2 * PADDING.down;

  function draw(x: number, y: number): void {
    const bounds: Rectangle = { x, y, width, height };
    const inside = inset(bounds, PADDING.across, PADDING.down);
    const firstLine = inside.y + (block.lines[0]?.y ?? 0);
    sheet.box(bounds, ground, RADIUS.medium);
    sheet.icon(boxAt(inside.x, firstLine, fontSize), {
      specifier: SEVERITY_ICONS[severity],
      color,
    });
    sheet.writeBlock(block, x + indent, inside.y);
    sheet.region({ role: "text", name: text, bounds });
  }
  return { height, draw };
}
