import { type RichText, TabextError } from "@tabext/sdk";
import { parseWait } from "../../../sdk/shared/key-spec.ts";
import { parseKeyCombo } from "../../engine/key-combo.ts";
import type { Dialogs } from "../../extensions/dialogs.ts";
import type { Effects, Frontend } from "../../extensions/frontend.ts";
import { os } from "../../os/current.ts";
import { NO_MODIFIERS } from "./context.ts";
import type { ActionTarget } from "./target.ts";

/** These reach only the desktop, so they are harmless where its effects are only recorded. */
export const RECORDED_PERMISSIONS: readonly string[] = ["clipboard", "keys", "field"];

export interface RecordedEffect {
  type: "paste" | "copy" | "show" | "open" | "keys";
  value: string;
  html?: string | undefined;
}

const COMMAND_KEYS = { cut: "command x", copy: "command c", paste: "command v" };

/** A combo as this system would press it, such as `ctrl+shift+k`. */
function spell(spec: string): string {
  const combo = parseKeyCombo(spec, os.commandKey);
  const meta = os.commandKey === "meta" ? "command" : "super";
  const held = {
    ctrl: combo.control,
    alt: combo.alt,
    shift: combo.shift,
    [meta]: combo.meta,
    numpad: combo.keypad,
  };
  const key = { " ": "space", Delete: "del" }[combo.key] ?? combo.key.toLowerCase();
  return [...Object.keys(held).filter((name) => held[name]), key].join("+");
}

/** Notes what an action would do on the desktop, and does none of it. */
export class Recording implements ActionTarget, Effects {
  readonly recorded: RecordedEffect[] = [];
  /** The action showed a cross. */
  failed = false;
  readonly frontend: Frontend;
  readonly effects: Effects = this;
  readonly modifiers = NO_MODIFIERS;
  readonly #selection: RichText;
  #clipboard: RichText;

  constructor(dialogs: Dialogs, given: { selection: RichText; clipboard: string }) {
    this.#selection = given.selection;
    this.#clipboard = { text: given.clipboard };
    this.frontend = {
      dialogs,
      readClipboard: async () => this.#clipboard,
      writeClipboard: (content) => this.copy(content),
    };
  }

  async paste({ text, html }: RichText): Promise<void> {
    this.recorded.push({ type: "paste", value: text, html });
  }

  async copy(content: RichText, options?: { silent: boolean }): Promise<void> {
    this.#clipboard = content;
    const last = this.recorded.at(-1);
    // That a paste leaves its text on the clipboard is part of the paste.
    if (options?.silent && last?.type === "paste" && last.value === content.text) return;
    this.recorded.push({ type: "copy", value: content.text, html: content.html });
  }

  async show(text: string): Promise<void> {
    this.recorded.push({ type: "show", value: text });
  }

  async open(url: string): Promise<void> {
    this.recorded.push({ type: "open", value: url });
  }

  async pressKeys(entries: readonly string[]): Promise<void> {
    const combos = entries.filter((entry) => parseWait(entry) === undefined).map(spell);
    for (const value of combos) this.recorded.push({ type: "keys", value });
  }

  async perform(command: "cut" | "copy" | "paste"): Promise<void> {
    if (command !== "paste") this.#clipboard = this.#selection;
    await this.pressKeys([COMMAND_KEYS[command]]);
  }

  setBar(state: "success" | "failure" | "buttons"): void {
    this.failed = state === "failure";
  }

  async readFormatted(): Promise<RichText> {
    return this.#selection;
  }

  async readField(): Promise<string> {
    return this.#selection.text;
  }

  replaceField(text: string): Promise<void> {
    return this.paste({ text });
  }

  async openPalette(): Promise<void> {
    throw new TabextError("unavailable", "The palette needs a desktop.");
  }
}
