import type { RichText } from "@tabext/sdk";
import { keyCombo, type Edit, type KeyCombo } from "../../engine/input.ts";
import type { AppCommand } from "../desktop.ts";
import { OVER_THE_SUGGESTION, suitsTyping } from "../insertion.ts";
import { quirksOf, SHIFT_INSERT, WITHOUT_LETTERS, type Quirks } from "./app-quirks.ts";
import type { Clipboard } from "./clipboard/clipboard.ts";
import type { FocusTracker } from "./focus-tracker.ts";
import type { KeySender } from "./keys/key-sender.ts";
import type { Keyboard } from "./keys/keyboard.ts";
import type { Stroke } from "./keys/keymap.ts";

export interface EditorParts {
  keyboard: Keyboard;
  sender: KeySender;
  clipboard: Clipboard;
  focus: FocusTracker;
}

/** Changes the text in the focused app. Call it only while the user's keys are kept back. */
export class Editor {
  readonly #parts: EditorParts;

  constructor(parts: EditorParts) {
    this.#parts = parts;
  }

  async apply({ erase, steps }: Edit): Promise<void> {
    const { keyboard, sender, clipboard, focus } = this.#parts;
    await keyboard.upcomingKeymap;
    const window = focus.current?.window;
    // A paste takes time, in which a click may move the focus.
    const send = async (strokes: Stroke[]): Promise<void> => {
      if (focus.current?.window !== window) throw new Error("The focus moved during the edit.");
      await sender.send(strokes);
    };

    let burst = this.#erasing(erase);
    for (const step of steps) {
      if (step.type === "keys") {
        burst = burst.concat(this.#pressing(step.combo, step.times));
        continue;
      }
      const typing = this.#typing(step.content);
      if (typing) {
        burst = burst.concat(typing);
        continue;
      }
      const [pasteKey = SHIFT_INSERT] = this.#keysFor("paste");
      const primaryToo = pasteKey === SHIFT_INSERT;
      const loan = await clipboard.lend(step.content, Number(window ?? focus.keyWindow), {
        primaryToo,
      });
      try {
        await send(burst.concat(this.#pressing(pasteKey)));
      } catch (error) {
        loan.end();
        throw error;
      }
      await loan.pasted();
      burst = [];
    }
    if (burst.length > 0) await send(burst);
  }

  async perform(command: AppCommand): Promise<void> {
    const { clipboard, sender } = this.#parts;
    await clipboard.endLoan();
    const combos = this.#keysFor(command);
    const press = (): Promise<void> =>
      sender.send(combos.flatMap((combo) => this.#pressing(combo)));
    if (command === "paste") {
      if (!combos.includes(SHIFT_INSERT)) return press();
      return this.apply({ erase: 0, steps: [{ type: "insert", content: await clipboard.read() }] });
    }
    if (command === "select-all") {
      if (combos.length === 0) throw new Error("This app has no key to select everything.");
      return press();
    }
    if (combos.length > 0) await Promise.all([clipboard.nextCopy(), press()]);
    else await clipboard.write(await clipboard.readSelected({ formatted: false }));
  }

  /** Gives what a copy would, and puts the user's clipboard back. */
  copyAside(): Promise<RichText> {
    return this.#parts.clipboard.readAside(() => this.perform("copy"));
  }

  #quirks(): Quirks {
    return quirksOf(this.#parts.focus.current?.app);
  }

  /** None if the app has no key for it. */
  #keysFor(command: AppCommand): KeyCombo[] {
    const { keymap, state } = this.#parts.keyboard;
    const combo = this.#quirks().keys[command];
    if (!combo) return [];
    const isOnLayout = keymap.strokesForCombo(combo, state.group).length > 0;
    return isOnLayout ? [combo] : WITHOUT_LETTERS[command];
  }

  #typing(content: RichText): Stroke[] | undefined {
    const { keymap, state } = this.#parts.keyboard;
    return suitsTyping(content) ? keymap.strokesToType(content.text, state.group) : undefined;
  }

  #erasing(count: number): Stroke[] {
    const maySuggest = count > 0 && !this.#quirks().isTerminal;
    const filler = (maySuggest && this.#typing({ text: OVER_THE_SUGGESTION })) || [];
    return filler.concat(this.#pressing(keyCombo("Backspace"), count + filler.length));
  }

  #pressing(combo: KeyCombo, times = 1): Stroke[] {
    if (times === 0) return [];
    const { keymap, state } = this.#parts.keyboard;
    const [stroke] = [
      ...keymap.strokesForCombo(combo, state.group),
      ...keymap.usStrokesForCombo(combo, state.group),
    ];
    if (!stroke) throw new Error(`The keyboard layout has no key for "${combo.key}".`);
    return Array.from({ length: times }, () => stroke);
  }
}
