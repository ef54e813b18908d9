// How some apps differ from the rest, by the name of their program.
import type { App } from "@tabext/sdk";
import { type Focus, keyCombo, type KeyCombo } from "../../engine/input.ts";
import type { AppCommand } from "../desktop.ts";
import { type AppKind, COMMAND_LETTERS, isSpreadsheet } from "../editing/ports.ts";

const TERMINALS =
  /^(windowsterminal|openconsole|conhost|cmd|powershell|pwsh|wsl|bash|mintty|putty|kitty|alacritty|wezterm-gui|conemu(64)?|hyper|tabby|warp|mobaxterm|ttermpro)\.exe$/;
const REMOTE_SCREENS =
  /^(mstsc|msrdc|vmconnect|wfica32|cdviewer|anydesk|rustdesk|teamviewer|.*vnc.*)\.exe$/;
/** Ctrl+V does not paste in the terminal panel of these. */
const EDITORS_WITH_TERMINALS = /^(code|code - insiders|vscodium|cursor|emacs|gvim)\.exe$/;
/** With no text selected, a copy takes files, cells or the caret's whole line in these. */
const COPIES_OTHER_THINGS =
  /^(explorer|excel|code.*|vscodium|cursor|windsurf|devenv|sublime_text|zed|(idea|pycharm|webstorm|rider|clion|goland|phpstorm)64)\.exe$/;
const ASKS_FOR_PASSWORDS = /^(credentialuibroker|logonui|lockapp|consent|pinentry.*)\.exe$/;

const SHIFT_INSERT = keyCombo("Insert", { shift: true });
/** Unlike Ctrl+C, it stops no program in a terminal that we do not know for one. */
export const HARMLESS_COPY = keyCombo("Insert", { control: true });
export const PASTE_KEYS = [
  keyCombo("v", { control: true }),
  keyCombo("v", { control: true, shift: true }),
  SHIFT_INSERT,
];

export function kindOf(focus: Focus | undefined, isConsole: boolean): AppKind {
  const id = focus?.app.id ?? "";
  if (isConsole || TERMINALS.test(id)) return "terminal";
  if (REMOTE_SCREENS.test(id)) return "keys-first";
  return isSpreadsheet(focus) ? "spreadsheet" : "other";
}

export function keyFor(command: AppCommand, app: App | undefined, kind: AppKind): KeyCombo {
  const hasTerminal = kind === "terminal" || EDITORS_WITH_TERMINALS.test(app?.id ?? "");
  if (command === "paste" && hasTerminal) return SHIFT_INSERT;
  if (kind !== "terminal") return keyCombo(COMMAND_LETTERS[command], { control: true });
  if (command === "select-all") throw new Error("This app has no key to select everything.");
  return HARMLESS_COPY;
}

export function copiesOnlySelections(app: App | undefined): boolean {
  return !COPIES_OTHER_THINGS.test(app?.id ?? "");
}

/** These hide what is typed, whether or not they say so. */
export function asksForPasswords(app: App | undefined): boolean {
  return ASKS_FOR_PASSWORDS.test(app?.id ?? "");
}
