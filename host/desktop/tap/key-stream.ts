import { includesCombo, type InputEvent, type KeyCombo } from "../../engine/input.ts";
import { EditQueue } from "../editing/edit-queue.ts";
import type { KeyGate, RelayedKey } from "../editing/ports.ts";
import type { Link } from "../reconnecting.ts";
import type { Clipboard } from "./clipboard.ts";
import type { Caller } from "./helper-link.ts";
import type { HeardKey, KeyCalls, KeyReport, Wanted } from "./protocol.ts";

export interface KeyStreamParts {
  helper: Caller<KeyCalls> & Link;
  clipboard: Clipboard;
  /** During a loan these wait, until the user's own contents are back. */
  pasteKeys: readonly KeyCombo[];
  /** Gives true to keep an intercepted key from the app. */
  report(event: InputEvent): boolean;
  /** Gives true for a held key that a panel of ours has taken. */
  capture?(key: HeardKey): boolean;
  /** Sends a held key on, and resolves once the app has taken it. */
  relay?(key: RelayedKey): Promise<void>;
}

function isAmong(combos: readonly KeyCombo[], { combo }: HeardKey): boolean {
  return combo !== undefined && includesCombo(combos, combo);
}

/** The user's keys, in order, and the verdict on each one that the tap has held back. */
export class KeyStream implements KeyGate {
  readonly edits = new EditQueue(this);
  readonly #parts: KeyStreamParts;
  readonly #held: HeardKey[] = [];
  #wanted: Wanted = { keys: [], leadIn: "" };

  constructor(parts: KeyStreamParts) {
    this.#parts = parts;
    const unsubscribe = parts.clipboard.loanChanged.on(() => this.intercept(this.#wanted));
    void parts.helper.lost.then(unsubscribe);
  }

  intercept(wanted: Wanted): void {
    const { helper, clipboard, pasteKeys } = this.#parts;
    this.#wanted = wanted;
    const keys = [...wanted.keys, ...(clipboard.isLent ? pasteKeys : [])];
    helper.tell("intercept", { ...wanted, keys });
  }

  hear({ key, fate }: Extract<KeyReport, { type: "key" }>): void {
    if (fate === "held") this.#held.push(key);
    else this.#announce(key);
    // The tap has closed the gate by itself, and only the queue opens it.
    if (fate !== "passed") void this.edits.add(async () => undefined);
  }

  async close(): Promise<void> {
    // A dead helper holds nothing back, and the edit itself will say what is wrong.
    await this.#parts.helper.call("close").catch(() => undefined);
  }

  async drain(): Promise<boolean> {
    const { helper, clipboard, pasteKeys, capture, relay = ({ send }) => send() } = this.#parts;
    const key = this.#held.shift();
    if (!key) return helper.call("open").catch(() => true);
    if (capture?.(key) || this.#offer(key)) {
      helper.tell("settle", "drop");
      return false;
    }
    if (isAmong(pasteKeys, key)) await clipboard.endLoan();
    await relay({ send: async () => helper.tell("settle", "deliver"), text: key.text });
    return false;
  }

  /** Reports a key that the app has yet to get. True if it never should. */
  #offer(key: HeardKey): boolean {
    if (key.combo && isAmong(this.#wanted.keys, key)) {
      return this.#parts.report({ type: "key", combo: key.combo, intercepted: true });
    }
    this.#announce(key);
    return false;
  }

  #announce({ combo, text }: HeardKey): void {
    if (text) this.#parts.report({ type: "text", text });
    else if (text === undefined && combo)
      this.#parts.report({ type: "key", combo, intercepted: false });
  }
}
