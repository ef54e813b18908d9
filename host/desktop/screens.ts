import type { Rectangle } from "../engine/input.ts";
import type { Screens } from "./ui.ts";

function distanceTo({ x, y, width, height }: Rectangle, point: Rectangle): number {
  const across = Math.max(x - point.x, 0, point.x - (x + width - 1));
  const down = Math.max(y - point.y, 0, point.y - (y + height - 1));
  return Math.hypot(across, down);
}

/** The screen that the anchor is on, or nearest to, with its scale. With no anchor, the first. */
export function screenAt(
  { screens, scale, scales }: Screens,
  anchor?: Rectangle,
): { screen: Rectangle; scale: number } | undefined {
  const distances = screens.map((screen) => (anchor ? distanceTo(screen, anchor) : 0));
  const index = distances.indexOf(Math.min(...distances));
  const screen = screens[index];
  return screen && { screen, scale: scales?.[index] ?? scale };
}
