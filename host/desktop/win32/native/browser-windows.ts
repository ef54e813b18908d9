// A browser's windows, known by the title of the page in them. None of this waits for the browser.
import type { Rectangle } from "../../../engine/input.ts";
import type { Handle } from "../../../os/win32/dll.ts";
import { findWindow } from "./front-window.ts";
import { postMessage, setWindowPos, showWindowAsync, SWP, TOPMOST, user32, WM } from "./user32.ts";

const RESTORE = 9;
const isVisible = user32("int IsWindowVisible(intptr window)");
const isMinimised = user32("int IsIconic(intptr window)");

/** An app window has just its page's title. A window with tabs has the browser's name too. */
export function appWindowTitled(title: string): Handle | undefined {
  for (
    let window = findWindow(0, 0, null, title);
    window;
    window = findWindow(0, window, null, title)
  ) {
    if (isVisible(window)) return window;
  }
  return undefined;
}

export function placeOnTop(window: Handle, { x, y, width, height }: Rectangle): void {
  setWindowPos(window, TOPMOST, x, y, width, height, SWP.async);
}

export function restore(window: Handle): void {
  if (isMinimised(window)) showWindowAsync(window, RESTORE);
}

export function askToClose(window: Handle): void {
  postMessage(window, WM.close, 0, 0);
}
