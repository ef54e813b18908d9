import type { Focus } from "../engine/input.ts";

function hasClass({ app }: Focus, name: string): boolean {
  return app.id.toLowerCase() === name || app.name.toLowerCase() === name;
}

/** The popup, the bar or a prompt. To the engine, the user never leaves their app for these. */
export function isOverlay(window: Focus): boolean {
  return hasClass(window, "tabext-overlay");
}

/** The playground has an engine of its own, and the library is where abbreviations are edited. */
export function handlesItsOwnTyping(window: Focus): boolean {
  return hasClass(window, "tabext");
}
