import type { RichText } from "@tabext/sdk";
import { type Edit, keyCombo, type KeyCombo } from "../../engine/input.ts";
import type { AppCommand } from "../desktop.ts";
import { OVER_THE_SUGGESTION, suitsTyping } from "../insertion.ts";
import type { Clipboard } from "./clipboard.ts";
import type { HelperLink } from "./helper-link.ts";

const COMMAND_KEYS: Record<AppCommand, string> = {
  cut: "x",
  copy: "c",
  paste: "v",
  "select-all": "a",
};

/** Carries out edits with keys and the pasteboard. The gate must be closed meanwhile. */
export class Editor {
  readonly #keys: HelperLink<"keys">;
  readonly #clipboard: Clipboard;

  constructor(keys: HelperLink<"keys">, clipboard: Clipboard) {
    this.#keys = keys;
    this.#clipboard = clipboard;
  }

  async apply({ erase, steps }: Edit, { maySuggest }: { maySuggest: boolean }): Promise<void> {
    if (erase > 0) {
      const hasFiller = maySuggest && (await this.#keys.call("type", OVER_THE_SUGGESTION));
      await this.#press(keyCombo("Backspace"), hasFiller ? erase + 1 : erase);
    }
    for (const step of steps) {
      if (step.type === "keys") await this.#press(step.combo, step.times);
      else await this.#insert(step.content);
    }
  }

  async perform(command: AppCommand): Promise<void> {
    await this.#clipboard.endLoan();
    const press = (): Promise<void> => this.#command(command);
    await (command === "cut" || command === "copy" ? this.#clipboard.copy(press) : press());
  }

  copyAside(): Promise<RichText | undefined> {
    return this.#clipboard.copyAside(() => this.#command("copy"));
  }

  async #insert(content: RichText): Promise<void> {
    if (suitsTyping(content) && (await this.#keys.call("type", content.text))) return;
    await this.#clipboard.paste(content, () => this.#command("paste"));
  }

  #command(command: AppCommand): Promise<void> {
    return this.#press(keyCombo(COMMAND_KEYS[command], { meta: true }));
  }

  #press(combo: KeyCombo, times = 1): Promise<void> {
    return this.#keys.call("press", { combo, times });
  }
}
