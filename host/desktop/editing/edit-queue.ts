import { setImmediate as nextTurn } from "node:timers/promises";
import type { KeyGate } from "./ports.ts";

/**
 * Runs edits one at a time behind a closed gate. A key that was kept back may start another edit,
 * which then goes ahead of the keys after it, just as if the user had typed slowly.
 */
export class EditQueue {
  readonly #gate: KeyGate;
  readonly #waiting: (() => Promise<void>)[] = [];
  #working: Promise<void> | undefined;

  constructor(gate: KeyGate) {
    this.#gate = gate;
  }

  add<Result>(edit: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#waiting.push(() => edit().then(resolve, reject));
      // The key that asked for the edit is still being decided, so the gate waits a turn.
      this.#working ??= Promise.resolve().then(() => this.#work());
    });
  }

  async idle(): Promise<void> {
    await this.#working;
  }

  async #work(): Promise<void> {
    let isOpen = true;
    do {
      if (isOpen) await this.#gate.close();
      const edit = this.#waiting.shift();
      await edit?.();
      // Whoever asked for it hears how it went before the next key is reported.
      if (edit) await nextTurn();
      isOpen = edit ? false : await this.#gate.drain();
    } while (!isOpen || this.#waiting.length > 0);
    this.#working = undefined;
  }
}
