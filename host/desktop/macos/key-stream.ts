import { includesCombo, type InputEvent, keyCombo, type KeyCombo } from "../../engine/input.ts";
import type { Interception } from "../desktop.ts";
import { EditQueue } from "../editing/edit-queue.ts";
import type { KeyGate } from "../editing/ports.ts";
import type { Clipboard } from "./clipboard.ts";
import type { HelperLink } from "./helper-link.ts";
import type { HeardKey, KeyReport } from "./protocol.ts";

/** During a loan these wait, until the user's own contents are back. */
const PASTE_KEYS = [
  keyCombo("v", { meta: true }),
  keyCombo("v", { meta: true, shift: true }),
  keyCombo("v", { meta: true, shift: true, alt: true }),
];

function isAmong(combos: readonly KeyCombo[], { combo }: HeardKey): boolean {
  return combo !== undefined && includesCombo(combos, combo);
}

/** The user's keys, in order, and the verdict on each one that the tap has held back. */
export class KeyStream implements KeyGate {
  readonly edits = new EditQueue(this);
  readonly #helper: HelperLink<"keys">;
  readonly #clipboard: Clipboard;
  readonly #report: (event: InputEvent) => boolean;
  readonly #held: HeardKey[] = [];
  #interception: Interception = { keys: [], leadIn: "" };

  constructor(
    helper: HelperLink<"keys">,
    clipboard: Clipboard,
    report: (event: InputEvent) => boolean,
  ) {
    this.#helper = helper;
    this.#clipboard = clipboard;
    this.#report = report;
    helper.reports.on((heard) => this.#onReport(heard));
    const unsubscribe = clipboard.loanChanged.on(() => this.intercept(this.#interception));
    void helper.lost.then(unsubscribe);
  }

  intercept(interception: Interception): void {
    this.#interception = interception;
    const keys = [...interception.keys, ...(this.#clipboard.isLent ? PASTE_KEYS : [])];
    this.#helper.tell("intercept", { ...interception, keys });
  }

  async close(): Promise<void> {
    // A dead helper holds nothing back, and the edit itself will say what is wrong.
    await this.#helper.call("close").catch(() => undefined);
  }

  async drain(): Promise<boolean> {
    const key = this.#held.shift();
    if (!key) return this.#helper.call("open").catch(() => true);
    const isUsed = this.#offer(key);
    if (!isUsed && isAmong(PASTE_KEYS, key)) await this.#clipboard.endLoan();
    this.#helper.tell("settle", isUsed ? "drop" : "deliver");
    return false;
  }

  #onReport(report: KeyReport): void {
    if (report.type !== "key") return;
    if (report.fate === "held") this.#held.push(report.key);
    else this.#announce(report.key);
    // The tap has closed the gate by itself, and only the queue opens it.
    if (report.fate !== "passed") void this.edits.add(async () => undefined);
  }

  /** Reports a key that the app has yet to get. True if it never should. */
  #offer(key: HeardKey): boolean {
    if (key.combo && isAmong(this.#interception.keys, key)) {
      return this.#report({ type: "key", combo: key.combo, intercepted: true });
    }
    this.#announce(key);
    return false;
  }

  #announce({ combo, text }: HeardKey): void {
    if (text) this.#report({ type: "text", text });
    else if (text === undefined && combo) this.#report({ type: "key", combo, intercepted: false });
  }
}
