/** Stands between the user's keys and the app. */
export interface KeyGate {
  /** Keeps later keys back. Resolves once every earlier key has been reported. */
  close(): Promise<void>;
  /**
   * Reports and delivers the oldest key that was kept back. With none left, it lets keys flow
   * again and gives true.
   */
  drain(): Promise<boolean>;
}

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

  add(edit: () => Promise<void>): Promise<void> {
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
      isOpen = edit ? false : await this.#gate.drain();
    } while (!isOpen || this.#waiting.length > 0);
    this.#working = undefined;
  }
}
