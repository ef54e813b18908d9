import { type Edit, type Insertion, type KeyCombo, keyCombo } from "../../../engine/input.ts";

/** Past this, an edit that can be undone takes a browser too long. */
const MAX_UNDOABLE_CHARACTERS = 2000;
const MOVES = ["Left", "Right", "Up", "Down", "Home", "End"];
const CHANGES = ["Backspace", "Delete", "Enter", "Tab"];

const segmenter = new Intl.Segmenter();

function isSelectAll({ key, control, meta, shift, alt }: KeyCombo): boolean {
  return key === "a" && (control || meta) && !shift && !alt;
}

/** Whether {@link applyEdit} can do what this key does. The browser must do the others itself. */
export function canPress(combo: KeyCombo): boolean {
  if (combo.control || combo.alt || combo.meta) return isSelectAll(combo);
  if (combo.key === "Tab") return !combo.shift;
  return (
    MOVES.includes(combo.key) ||
    (CHANGES.includes(combo.key) && !(combo.shift && combo.key === "Delete"))
  );
}

function lineStart(text: string, position: number): number {
  return position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1;
}

function lineEnd(text: string, position: number): number {
  const end = text.indexOf("\n", position);
  return end === -1 ? text.length : end;
}

function positionAfter(move: string, text: string, position: number): number {
  const start = lineStart(text, position);
  const end = lineEnd(text, position);
  const column = position - start;
  const characterAt = (at: number): Intl.SegmentData | undefined =>
    segmenter.segment(text).containing(at);
  switch (move) {
    case "Left":
      return characterAt(position - 1)?.index ?? 0;
    case "Right":
      return position + (characterAt(position)?.segment.length ?? 0);
    case "Up":
      return start === 0 ? 0 : Math.min(lineStart(text, start - 1) + column, start - 1);
    case "Down":
      return end === text.length ? end : Math.min(end + 1 + column, lineEnd(text, end + 1));
    default:
      return move === "Home" ? start : end;
  }
}

function replace(field: HTMLTextAreaElement, text: string, start: number, end: number): void {
  if (text === "" && start === end) return;
  field.setSelectionRange(start, end);
  const isUndoable = document.activeElement === field && text.length <= MAX_UNDOABLE_CHARACTERS;
  if (isUndoable && document.execCommand(text ? "insertText" : "delete", false, text)) return;
  field.setRangeText(text, start, end, "end");
  field.dispatchEvent(new Event("input"));
}

function move(field: HTMLTextAreaElement, { key, shift }: KeyCombo): void {
  const { value, selectionStart: start, selectionEnd: end } = field;
  const [fixed, head] = field.selectionDirection === "backward" ? [end, start] : [start, end];
  if (!shift && start !== end && (key === "Left" || key === "Right")) {
    const edge = key === "Left" ? start : end;
    return field.setSelectionRange(edge, edge);
  }
  const to = positionAfter(key, value, head);
  const from = shift ? fixed : to;
  field.setSelectionRange(
    Math.min(from, to),
    Math.max(from, to),
    to < from ? "backward" : "forward",
  );
}

function press(field: HTMLTextAreaElement, combo: KeyCombo): void {
  const { value, selectionStart: start, selectionEnd: end } = field;
  const reach = (direction: string): number => positionAfter(direction, value, start);
  if (isSelectAll(combo)) return field.select();
  if (!canPress(combo)) return;
  switch (combo.key) {
    case "Backspace":
      return replace(field, "", start === end ? reach("Left") : start, end);
    case "Delete":
      return replace(field, "", start, start === end ? reach("Right") : end);
    case "Enter":
      return replace(field, "\n", start, end);
    case "Tab":
      // As in any form, it leads on. Without that, the keyboard would be trapped here.
      return field.parentElement?.querySelector("button")?.focus();
    default:
      return move(field, combo);
  }
}

function insert(field: HTMLTextAreaElement, { content, caret }: Insertion): void {
  replace(field, content.text, field.selectionStart, field.selectionEnd);
  const place = field.selectionEnd - (caret?.plain.after.length ?? 0);
  field.setSelectionRange(place, place);
}

/** Does to the field what these keys would do to an app's. */
export function applyEdit(field: HTMLTextAreaElement, { erase, steps }: Edit): void {
  for (let count = 0; count < (erase?.presses ?? 0); count++) press(field, keyCombo("Backspace"));
  for (const step of steps) {
    if (step.type === "keys") press(field, step.combo);
    else insert(field, step);
  }
}
