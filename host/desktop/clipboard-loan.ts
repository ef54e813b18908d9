import { setTimeout as sleep } from "node:timers/promises";

/** How long the user's keys wait for an app that has not read what it was asked to paste. */
export const PASTE_PATIENCE_MS = 2000;
/** A loan lasts this long after a read, since some apps read again from a timer. */
const LINGER_MS = 800;
const UNREAD_LOAN_MS = 5000;
/** An app has this long after a read to put the text in its field. */
const INSERT_MS = 20;
/** Browsers read once for each format. This much silence means that they have finished. */
const QUIET_MS = 80;

/** The time for which the clipboard holds an expansion in place of the user's own contents. */
export class ClipboardLoan {
  /** Resolves once later keys may follow the paste. */
  readonly pasted: Promise<void>;
  readonly #giveBack: () => void;
  #markPasted: () => void = () => {};
  #pastedTimer: NodeJS.Timeout | undefined;
  #endTimer: NodeJS.Timeout | undefined;
  #lastRead: number | undefined;
  #state: "pasting" | "lingering" | "ended" = "pasting";

  constructor(giveBack: () => void) {
    this.#giveBack = giveBack;
    this.pasted = new Promise((resolve) => (this.#markPasted = resolve));
    this.#countAsPastedIn(PASTE_PATIENCE_MS);
    this.#endIn(UNREAD_LOAN_MS);
  }

  get wasRead(): boolean {
    return this.#lastRead !== undefined;
  }

  /** The app that was asked to paste has read the contents. */
  noteRead(): void {
    if (this.#state === "ended") return;
    this.#lastRead = performance.now();
    this.#countAsPastedIn(INSERT_MS);
    this.#endIn(LINGER_MS);
  }

  /** Another program has: a clipboard history, or else a helper of the app. */
  noteReadByAnother(): void {
    if (this.#state === "pasting" && !this.wasRead) this.#countAsPastedIn(LINGER_MS);
  }

  /** The user clicked or pressed a shortcut, and so may be pasting their own contents. */
  noteUserAction(): void {
    if (this.#state === "lingering") this.end();
  }

  /** Resolves once other contents can take this loan's place. */
  async quiet(): Promise<void> {
    const deadline = performance.now() + LINGER_MS;
    while (this.#lastRead !== undefined && this.#state !== "ended") {
      const remaining = Math.min(this.#lastRead + QUIET_MS, deadline) - performance.now();
      if (remaining <= 0) return;
      await sleep(remaining);
    }
  }

  end(): void {
    if (this.#state === "ended") return;
    this.abandon();
    this.#giveBack();
  }

  /** Ends it with nothing given back, as when the user has copied something new. */
  abandon(): void {
    this.#state = "ended";
    clearTimeout(this.#pastedTimer);
    clearTimeout(this.#endTimer);
    this.#markPasted();
  }

  #countAsPastedIn(delay: number): void {
    clearTimeout(this.#pastedTimer);
    this.#pastedTimer = setTimeout(() => {
      this.#state = "lingering";
      this.#markPasted();
    }, delay);
  }

  #endIn(delay: number): void {
    clearTimeout(this.#endTimer);
    this.#endTimer = setTimeout(() => this.end(), delay);
  }
}
