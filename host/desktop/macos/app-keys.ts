import type { App, RichText } from "@tabext/sdk";
import { keyCombo, type KeyCombo } from "../../engine/input.ts";
import type { AppCommand } from "../desktop.ts";
import type { ClipboardPort, KeysPort, Paste } from "../editing/ports.ts";
import type { Clipboard } from "./clipboard.ts";
import type { HelperLink } from "./helper-link.ts";

const COMMAND_KEYS: Record<AppCommand, string> = {
  cut: "x",
  copy: "c",
  paste: "v",
  "select-all": "a",
};

/** Presses keys in the focused app, its own for the pasteboard too. The gate must be closed. */
export class AppKeys implements KeysPort, ClipboardPort {
  readonly #keys: HelperLink<"keys">;
  readonly #clipboard: Clipboard;

  constructor(keys: HelperLink<"keys">, clipboard: Clipboard) {
    this.#keys = keys;
    this.#clipboard = clipboard;
  }

  press(combo: KeyCombo, times = 1): Promise<void> {
    return this.#keys.call("press", { combo, times });
  }

  canType(text: string): Promise<boolean> {
    return this.#keys.call("canType", text);
  }

  async type(text: string): Promise<void> {
    if (await this.#keys.call("type", text)) return;
    throw new Error("The keyboard layout changed while the text was typed.");
  }

  paste(content: RichText): Promise<Paste> {
    return this.#clipboard.paste(content, () => this.#command("paste"));
  }

  async perform(command: AppCommand): Promise<void> {
    await this.#clipboard.endLoan();
    const press = (): Promise<void> => this.#command(command);
    await (command === "cut" || command === "copy" ? this.#clipboard.copy(press) : press());
  }

  copyAside(): Promise<RichText | undefined> {
    return this.#clipboard.copyAside(() => this.#command("copy"));
  }

  #command(command: AppCommand): Promise<void> {
    return this.press(keyCombo(COMMAND_KEYS[command], { meta: true }));
  }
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
