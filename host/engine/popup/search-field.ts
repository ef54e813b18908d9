import type { KeyCombo } from "../input.ts";
import { graphemes } from "../text.ts";

/** The palette's one line of text. Offsets are in UTF-16 units, between graphemes. */
export interface SearchField {
  text: string;
  caret: number;
  /** The other end of the selection, or the caret again. */
  anchor: number;
  /** What an input method has yet to finish. It shows at the caret. */
  composing: string;
}

export const LONGEST_FIELD = 500;

export function fieldWith(text: string, caret = text.length): SearchField {
  return { text, caret, anchor: caret, composing: "" };
}

export function selectionOf({ caret, anchor }: SearchField): [start: number, end: number] {
  return [Math.min(caret, anchor), Math.max(caret, anchor)];
}

/** Replaces the selection. A text of several lines becomes one, and what does not fit is cut. */
export function typeInto(field: SearchField, typed: string): SearchField {
  const [start, end] = selectionOf(field);
  const [before, after] = [field.text.slice(0, start), field.text.slice(end)];
  const room = Math.max(LONGEST_FIELD - before.length - after.length, 0);
  const added = typed
    .slice(0, room)
    .replace(/\p{Cc}+/gu, " ")
    .toWellFormed();
  return fieldWith(before + added + after, before.length + added.length);
}

function stepFrom({ text, caret }: SearchField, isBack: boolean, byWord: boolean): number {
  if (isBack) {
    const before = text.slice(0, caret);
    const passed = byWord ? /\S*\s*$/.exec(before)?.[0] : graphemes(before).at(-1);
    return caret - (passed?.length ?? 0);
  }
  const after = text.slice(caret);
  const passed = byWord ? /^\s*\S*/.exec(after)?.[0] : graphemes(after)[0];
  return caret + (passed?.length ?? 0);
}

/** Where a key would take the caret. Control and Option go by words, and Command to the end. */
function targetOf(field: SearchField, { key, control, alt, meta }: KeyCombo): number | undefined {
  const isBack = key === "Left" || key === "Backspace" || key === "Home";
  if (!isBack && key !== "Right" && key !== "Delete" && key !== "End") return undefined;
  if (meta || key === "Home" || key === "End") return isBack ? 0 : field.text.length;
  return stepFrom(field, isBack, control || alt);
}

/** Moves, selects or erases. Any other key changes nothing. */
export function pressIn(field: SearchField, combo: KeyCombo): SearchField {
  const { key, shift, control, meta } = combo;
  if (key === "a" && (control || meta)) return { ...fieldWith(field.text), anchor: 0 };
  const target = targetOf(field, combo);
  if (target === undefined) return field;

  const [start, end] = selectionOf(field);
  if (key === "Backspace" || key === "Delete") {
    return typeInto(start < end ? field : { ...field, anchor: target }, "");
  }
  if (shift) return { ...field, caret: target };
  if (start < end && key === "Left") return fieldWith(field.text, start);
  if (start < end && key === "Right") return fieldWith(field.text, end);
  return fieldWith(field.text, target);
}
