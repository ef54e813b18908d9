// How some apps differ from the rest.
import type { App } from "@tabext/sdk";
import { keyCombo, type KeyCombo } from "../../engine/input.ts";
import type { AppCommand } from "../desktop.ts";
import { COMMAND_LETTERS } from "../editing/ports.ts";

export const PASTE_KEYS = [
  keyCombo("v", { meta: true }),
  keyCombo("v", { meta: true, shift: true }),
  keyCombo("v", { meta: true, shift: true, alt: true }),
];

export function keyFor(command: AppCommand): KeyCombo {
  return keyCombo(COMMAND_LETTERS[command], { meta: true });
}

const TERMINALS = /terminal|iterm|kitty|alacritty|ghostty|wezterm|\bwarp\b|zeit\.hyper|tabby/i;

/** With no text selected, Cmd+C copies files or the caret's whole line in these. */
const COPIES_OTHER_THINGS = /apple\.finder|vscod|todesktop|windsurf|sublimetext|jetbrains|\bzed\b/i;

export function isTerminal(app: App | undefined): boolean {
  return TERMINALS.test(app?.id ?? "");
}

export function copiesOnlySelections(app: App | undefined): boolean {
  return !COPIES_OTHER_THINGS.test(app?.id ?? "");
}
