/**
 * Keeps what the user did in the server's order, though a key, a click and a focus change each
 * need a different number of round trips before they can be reported.
 */
export class Timeline {
  #last: Promise<void> = Promise.resolve();

  /** Calls `report` with `details`, after every earlier entry. */
  add<Details>(details: Promise<Details>, report: (details: Details) => void): void {
    this.#last = this.#last
      .then(() => details)
      .then(report)
      .catch((error: unknown) => console.error("Tabext could not handle an input event:", error));
  }

  /** Resolves once all that has been added so far has been reported. */
  caughtUp(): Promise<void> {
    return this.#last;
  }
}
