// Fields that give no true picture of what is typed.
import type { Rectangle } from "../../engine/input.ts";
import type { Sight } from "./ports.ts";

/** A password field shows nothing, so nothing is found there to erase. */
export const HIDDEN: Sight = {
  field: "password",
  state: "",
  before: "",
  hasSelection: false,
  isBlank: false,
  isPrompt: true,
};

const SMALLEST_REAL_FIELD = { width: 24, height: 6 };

/** Editors that draw their own text keep such a field to catch keys. Its place is in its window. */
export function isOutOfSight({ x, y, width, height }: Rectangle): boolean {
  const isTiny = width < SMALLEST_REAL_FIELD.width || height < SMALLEST_REAL_FIELD.height;
  return isTiny || x + width < 0 || y + height < 0;
}
