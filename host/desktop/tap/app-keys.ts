import type { RichText } from "@tabext/sdk";
import type { KeyCombo } from "../../engine/input.ts";
import type { AppCommand } from "../desktop.ts";
import type { ClipboardPort, KeysPort, Paste } from "../editing/ports.ts";
import type { Clipboard } from "./clipboard.ts";
import type { Caller } from "./helper-link.ts";
import type { KeyCalls } from "./protocol.ts";

/** Presses keys in the focused app, its own for the clipboard too. The gate must be closed. */
export class AppKeys implements KeysPort, ClipboardPort {
  readonly #keys: Caller<KeyCalls>;
  readonly #clipboard: Clipboard;
  readonly #keyFor: (command: AppCommand) => KeyCombo;

  constructor(
    keys: Caller<KeyCalls>,
    clipboard: Clipboard,
    keyFor: (command: AppCommand) => KeyCombo,
  ) {
    this.#keys = keys;
    this.#clipboard = clipboard;
    this.#keyFor = keyFor;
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

  copyAside(key = this.#keyFor("copy")): Promise<RichText | undefined> {
    return this.#clipboard.copyAside(() => this.press(key));
  }

  #command(command: AppCommand): Promise<void> {
    return this.press(this.#keyFor(command));
  }
}
