import { type KeptEvent, KeyTap, type TappedKey } from "../../tap/key-tap.ts";
import { Marks } from "../../tap/marks.ts";
import type { KeyCalls, KeyReport } from "../../tap/protocol.ts";
import type { KeyEvent } from "../native/hooks.ts";
import { type KeyDevice, KeyOutput } from "./key-output.ts";
import { Keymap, type Layout } from "./keymap.ts";
import { keysFor, MODIFIER_KEYS, VK } from "./virtual-keys.ts";

/** A 32-bit program's hook cuts a mark to 32 bits, on its way to ours. */
const MARK_SIZES = { owners: 2 ** 14, serials: 2 ** 10 };

export interface GateParts {
  /** Tells our keys from those of another Tabext. */
  owner: number;
  device: KeyDevice;
  layout(): Layout;
  report(report: KeyReport): void;
}

/** All that happens to keys between the hook and `SendInput`. */
export class KeyGate {
  readonly tap: KeyTap<KeyEvent & TappedKey>;
  readonly output: KeyOutput;
  readonly keymap: Keymap;
  readonly #marks: Marks;

  constructor({ owner, device, layout, report }: GateParts) {
    const marks = new Marks(owner, MARK_SIZES);
    this.#marks = marks;
    this.keymap = new Keymap(layout);
    this.tap = new KeyTap({
      marks,
      report,
      hear: (key) => this.keymap.hear(key, this.output.hold),
    });
    this.output = new KeyOutput({
      device,
      marks,
      hasAltGraph: () => this.keymap.hasAltGraph,
      isClosed: () => this.tap.isClosed,
    });
  }

  get calls(): Omit<KeyCalls, "listen" | "pointer"> {
    const { tap, keymap, output } = this;
    return {
      ...tap.calls,
      intercept(wanted) {
        keymap.wanted = wanted.keys;
        tap.calls.intercept(wanted);
      },
      press: ({ combo, times }) => {
        const key = keymap.keyFor(combo);
        const modifiers = keysFor({ ...combo, shift: combo.shift || key.needsShift });
        for (let count = 0; count < times; count++) output.strike(key, modifiers);
        this.#sendOwnKeys();
      },
      // Characters are sent as such, so no layout, dead key or input method changes them.
      canType: () => true,
      type: (text) => {
        for (let index = 0; index < text.length; index++) {
          const key = { code: VK.packet, scan: text.charCodeAt(index), isExtended: false };
          output.strike(key, new Set());
        }
        this.#sendOwnKeys();
        return true;
      },
      modifiers: () => keymap.modifiersOf(output.hold.keys),
    };
  }

  /** True lets it go on to the app. */
  onKey(event: KeyEvent): boolean {
    if (this.#marks.recognize(event.mark)) return true;
    if (MODIFIER_KEYS.has(event.code)) return this.output.hearModifier(event);
    return this.tap.onKey({ ...event, keep: () => this.#keep(event) });
  }

  #keep(event: KeyEvent): KeptEvent {
    const modifiers = this.output.noteKept(event);
    return {
      post: () => this.output.replay(event, modifiers),
      discard: () => event.isDown && this.output.noteDropped(),
    };
  }

  #sendOwnKeys(): void {
    if (!this.output.flush()) throw new Error("Windows did not take Tabext's keys.");
  }
}
