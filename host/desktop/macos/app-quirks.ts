import type { App } from "@tabext/sdk";

const TERMINALS = /terminal|iterm|kitty|alacritty|ghostty|wezterm|\bwarp\b|zeit\.hyper|tabby/i;

/** With no text selected, Cmd+C copies files or the caret's whole line in these. */
const COPIES_OTHER_THINGS = /apple\.finder|vscod|todesktop|windsurf|sublimetext|jetbrains|\bzed\b/i;

export function isTerminal(app: App | undefined): boolean {
  return TERMINALS.test(app?.id ?? "");
}

export function copiesOnlySelections(app: App | undefined): boolean {
  return !COPIES_OTHER_THINGS.test(app?.id ?? "");
}
