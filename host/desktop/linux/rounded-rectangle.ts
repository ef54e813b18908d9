// It also runs in GJS.
import type { Rectangle } from "../../engine/input.ts";

/** A rounded rectangle, as the few plain ones that make it up. */
export function roundedRectangle(width: number, height: number, radius: number): Rectangle[] {
  return Array.from({ length: radius + 1 }, (_, y) => {
    const rise = Math.max(0, radius - y - 0.5);
    const x = Math.round(radius - Math.sqrt(radius ** 2 - rise ** 2));
    return { x, y, width: width - 2 * x, height: Math.max(0, height - 2 * y) };
  });
}
