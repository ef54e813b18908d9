import type { RichText } from "@tabext/sdk";
import type { KeyCombo } from "../../../engine/input.ts";
import type { AppCommand } from "../../desktop.ts";
import type { ClipboardPort, KeysPort, Paste } from "../../editing/ports.ts";
import { type Quirks, SHIFT_INSERT, WITHOUT_LETTERS } from "../app-quirks.ts";
import type { Clipboard } from "../clipboard/clipboard.ts";
import type { Keymap, Stroke } from "./keymap.ts";

export interface AppKeysParts {
  keyboard: {
    readonly upcomingKeymap: Keymap | Promise<Keymap>;
    readonly state: { group: number };
  };
  sender: { send(strokes: Stroke[]): Promise<void> };
  clipboard: Clipboard;
  /** The window that would paste. */
  borrower(): string;
  quirks(): Quirks;
}

/** Presses keys in the focused app, its own for the clipboard too. The gate must be closed. */
export class AppKeys implements KeysPort, ClipboardPort {
  readonly #parts: AppKeysParts;

  constructor(parts: AppKeysParts) {
    this.#parts = parts;
  }

  async press(combo: KeyCombo, times = 1): Promise<void> {
    const { keyboard, sender } = this.#parts;
    const keymap = await keyboard.upcomingKeymap;
    const [stroke] = [
      ...keymap.strokesForCombo(combo, keyboard.state.group),
      ...keymap.usStrokesForCombo(combo, keyboard.state.group),
    ];
    if (!stroke) throw new Error(`The keyboard layout has no key for "${combo.key}".`);
    await sender.send(Array.from({ length: times }, () => stroke));
  }

  async canType(text: string): Promise<boolean> {
    return (await this.#strokesToType(text)) !== undefined;
  }

  async type(text: string): Promise<void> {
    const strokes = await this.#strokesToType(text);
    if (!strokes) throw new Error("The keyboard layout changed while the text was typed.");
    await this.#parts.sender.send(strokes);
  }

  async paste(content: RichText): Promise<Paste> {
    const { clipboard, borrower } = this.#parts;
    const window = borrower();
    const [pasteKey = SHIFT_INSERT] = await this.#keysFor("paste");
    const loan = await clipboard.lend(content, window, { primaryToo: pasteKey === SHIFT_INSERT });
    try {
      // Keeping the user's clipboard takes time, in which a click may move the focus.
      if (borrower() !== window) throw new Error("The focus moved during the edit.");
      await this.press(pasteKey);
    } catch (error) {
      loan.end();
      throw error;
    }
    return loan;
  }

  async perform(command: AppCommand): Promise<void> {
    const { clipboard } = this.#parts;
    await clipboard.endLoan();
    const combos = await this.#keysFor(command);
    if (command === "cut" || command === "copy") {
      if (combos.length > 0) await this.#copyWith(combos);
      else await clipboard.write(await clipboard.readSelected({ formatted: false }));
    } else if (combos.includes(SHIFT_INSERT)) {
      await (await this.paste(await clipboard.read())).fetched();
    } else {
      if (combos.length === 0) throw new Error("This app has no key to select everything.");
      await this.#pressAll(combos);
    }
  }

  /** Gives what a copy would, and puts the user's clipboard back. */
  copyAside(): Promise<RichText | undefined> {
    return this.#parts.clipboard.readAside(async () => this.#copyWith(await this.#keysFor("copy")));
  }

  /** Tells whether the app has copied. */
  async #copyWith(combos: readonly KeyCombo[]): Promise<boolean> {
    const [hasCopied] = await Promise.all([
      this.#parts.clipboard.nextCopy(),
      this.#pressAll(combos),
    ]);
    return hasCopied;
  }

  async #pressAll(combos: readonly KeyCombo[]): Promise<void> {
    for (const combo of combos) await this.press(combo);
  }

  /** None if the app has no key for it. */
  async #keysFor(command: AppCommand): Promise<KeyCombo[]> {
    const { keyboard, quirks } = this.#parts;
    const combo = quirks().keys[command];
    if (!combo) return [];
    const keymap = await keyboard.upcomingKeymap;
    const isOnLayout = keymap.strokesForCombo(combo, keyboard.state.group).length > 0;
    return isOnLayout ? [combo] : WITHOUT_LETTERS[command];
  }

  async #strokesToType(text: string): Promise<Stroke[] | undefined> {
    const { keyboard } = this.#parts;
    return (await keyboard.upcomingKeymap).strokesToType(text, keyboard.state.group);
  }
}
