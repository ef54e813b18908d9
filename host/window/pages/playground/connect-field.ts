import type { FieldCommand, FieldReport } from "../../../desktop/playground/messages.ts";
import { includesCombo, type KeyCombo, keyCombo, type Rectangle } from "../../../engine/input.ts";
import { on, tell } from "../host-link.ts";
import { applyEdit, canPress } from "./field-editing.ts";
import { comboOf } from "./key-events.ts";

function report(message: FieldReport): void {
  tell("playground", message);
}

function selectedText(field: HTMLTextAreaElement): string {
  return field.value.slice(field.selectionStart, field.selectionEnd);
}

function reportPointerAndClipboard(field: HTMLTextAreaElement): void {
  field.addEventListener("mousedown", () => {
    report({ type: "click" });
    function onRelease({ clientX: x, clientY: y }: MouseEvent): void {
      // A click inside a selection clears it only after this event.
      setTimeout(() => {
        if (selectedText(field))
          report({ type: "selection", pointer: { x, y, width: 0, height: 0 } });
      });
    }
    addEventListener("mouseup", onRelease, { once: true });
  });
  for (const name of ["copy", "cut"]) {
    field.addEventListener(name, () => report({ type: "clipboard", text: selectedText(field) }));
  }
  field.addEventListener("paste", ({ clipboardData }) => {
    report({ type: "clipboard", text: clipboardData?.getData("text/plain") ?? "" });
  });
}

function reportFocus(field: HTMLTextAreaElement): void {
  field.addEventListener("focus", () => {
    report({ type: "focus", focused: true });
    void reportClipboardIfAllowed();
  });
  field.addEventListener("blur", () => {
    const isOurPrompt = document.querySelector("dialog.floating") !== null;
    if (!isOurPrompt) report({ type: "focus", focused: false });
  });
}

/** It never asks: without the permission, the playground knows only what was copied in it. */
async function reportClipboardIfAllowed(): Promise<void> {
  try {
    const { state } = await navigator.permissions.query({
      name: "clipboard-read" as PermissionName,
    });
    if (state === "granted")
      report({ type: "clipboard", text: await navigator.clipboard.readText() });
  } catch {
    // Only Chromium has this permission.
  }
}

/** Makes a textarea the playground's app. See `FieldReport` for how the order is kept. */
export function connectField(field: HTMLTextAreaElement): void {
  let intercepted: readonly KeyCombo[] = [];
  let isApplying = false;

  field.addEventListener("keydown", (event) => {
    const combo = comboOf(event);
    if (!combo) return;
    const isWanted = includesCombo(intercepted, combo);
    const isHeld = isWanted || canPress(combo) || combo.key === "Escape";
    if (isHeld) event.preventDefault();
    report({ type: "key", combo, applied: !isHeld });
  });
  field.addEventListener("beforeinput", (event) => {
    if (isApplying || event.isComposing) return;
    // More than a key types at once is a tool's doing, and no more a trigger than a paste is.
    const isKey = event.inputType === "insertText" && event.data && event.data.length <= 2;
    if (!isKey) return report({ type: "click" });
    event.preventDefault();
    // An on-screen keyboard sends Tab as text.
    if (event.data === "\t") report({ type: "key", combo: keyCombo("Tab"), applied: false });
    else report({ type: "text", text: event.data ?? "", applied: false });
  });
  field.addEventListener("compositionend", ({ data }) => {
    if (data) report({ type: "text", text: data, applied: true });
  });
  reportPointerAndClipboard(field);
  reportFocus(field);

  function obey(command: FieldCommand): void {
    switch (command.type) {
      case "edit":
        isApplying = true;
        applyEdit(field, command.edit);
        isApplying = false;
        return;
      case "intercept":
        intercepted = command.keys;
        return;
      case "describe": {
        const state = {
          text: field.value,
          selection: selectedText(field),
          caret: caretRectangle(field),
        };
        return report({ type: "state", id: command.id, state });
      }
      case "focus":
        return field.focus();
      case "copy":
        return void navigator.clipboard.writeText(command.text).catch(() => undefined);
      case "open":
        if (new URL(command.url).protocol !== "javascript:")
          open(command.url, "_blank", "noopener");
    }
  }
  on("playground", obey);
}

const COPIED_STYLES = ["font", "padding", "letterSpacing", "tabSize"] as const;

/** A textarea does not tell where its caret is, so this lays the same text out beside it. */
function caretRectangle(field: HTMLTextAreaElement): Rectangle {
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
