import type { InputEvent } from "../../../engine/input.ts";

const DESELECTING_KEYS = /^(Backspace|Delete|Enter|Left|Right|Up|Down|Home|End)$/;

/** Whether a key that has reached the app leaves no text selected there. */
export function deselects(event: InputEvent): boolean {
  if (event.type !== "key") return event.type === "text";
  return !event.combo.shift && DESELECTING_KEYS.test(event.combo.key);
}
