import type { Rectangle } from "../../../engine/input.ts";

const COPIED_STYLES = ["font", "padding", "letterSpacing", "tabSize"] as const;

/** A textarea does not tell where its caret is, so this lays the same text out beside it. */
export function caretRectangle(field: HTMLTextAreaElement): Rectangle {
  const style = getComputedStyle(field);
  const twin = document.createElement("div");
  const caret = document.createElement("span");
  twin.style.cssText =
    "position: fixed; visibility: hidden; white-space: pre-wrap; overflow-wrap: break-word";
  for (const name of COPIED_STYLES) twin.style[name] = style[name];
  twin.style.width = `${field.clientWidth}px`;
  caret.textContent = "\u200B";
  twin.append(field.value.slice(0, field.selectionEnd), caret);
  document.body.append(twin);
  const { offsetLeft, offsetTop, offsetHeight } = caret;
  twin.remove();
  const { x, y } = field.getBoundingClientRect();
  return { x: x + offsetLeft, y: y + offsetTop - field.scrollTop, width: 1, height: offsetHeight };
}
