import type { Marks } from "../../tap/marks.ts";
import type { KeyCalls } from "../../tap/protocol.ts";
import type { Keymap, Stroke } from "./keymap.ts";

/** An event's user data has 64 bits, and a process id at most 24. */
export const MARK_SIZES = { owners: 2 ** 24, serials: 2 ** 20 };

/** Presses our own keys. What is posted comes through the tap too, a little later. */
export function ownKeys(
  keymap: Keymap,
  marks: Marks,
  post: (stroke: Stroke, isDown: boolean, mark: number) => void,
): Pick<KeyCalls, "press" | "canType" | "type"> {
  function strike(stroke: Stroke): void {
    post(stroke, true, marks.next("typed"));
    post(stroke, false, marks.next("typed"));
  }
  return {
    press({ combo, times }) {
      const stroke = keymap.strokeFor(combo);
      for (let count = 0; count < times; count++) strike(stroke);
    },
    canType: (text) => keymap.strokesToType(text) !== undefined,
    type(text) {
      const strokes = keymap.strokesToType(text);
      for (const stroke of strokes ?? []) strike(stroke);
      return strokes !== undefined;
    },
  };
}
