import { setImmediate as nextTurn } from "node:timers/promises";
import { Emitter } from "../../base/emitter.ts";
import type { Paste } from "./ports.ts";

/** How long the user's keys wait for an app that has not read what it was asked to paste. */
const PASTE_PATIENCE_MS = 2000;
/** However busy an app keeps the clipboard, the user's keys go ahead after this. */
const LONGEST_PASTE_MS = 4000;
/** A loan lasts this long after the paste, since some apps read again from a timer. */
const LINGER_MS = 800;
const UNREAD_LINGER_MS = 3000;

/**
 * Where the field cannot be read, a silence after the last request says that the app has pasted.
 * Most read once.
 * Chromium reads, goes on asking, and reads again for the page; if the contents change in between,
 * it pastes nothing. A slow first read means a busy machine, and stretches each silence.
 */
const SILENCE = {
  afterOnlyRead: { ms: 20, stretch: 1 },
  beforeSecondRead: { ms: 300, stretch: 6 },
  afterSecondRead: { ms: 60, stretch: 4 },
};
const LONGEST_COUNTED_DELAY_MS = 200;
/**
 * Keys that come too soon only wait in the app, but other contents that come too soon lose the
 * paste. So these wait for a longer silence, unless a page's rich field has made its last read.
 */
const BEFORE_OTHER_CONTENTS = { silenceMs: 400, mostReads: 3 };

export interface Lender {
  giveBack(): void;
  /** Has the loan give nothing from now on. */
  empty?(): void;
}

/** The time for which the clipboard holds an expansion in place of the user's own contents. */
export class ClipboardLoan implements Paste {
  readonly #lender: Lender;
  readonly #started = performance.now();
  readonly #waiting: (() => void)[] = [];
  readonly #firstRead = new Emitter();
  #state: "pasting" | "lingering" | "ended" = "pasting";
  #timer: NodeJS.Timeout | undefined;
  #hasFallenSilent = false;
  #isShown = false;
  #mayBeUnread = false;
  #reads = 0;
  #firstReadDelay = 0;
  #lastRequestAge = 0;
  #asksAgain: boolean;

  /** `earlier` is the same app's last loan, which tells what to expect of it. */
  constructor(lender: Lender, earlier?: ClipboardLoan) {
    this.#lender = lender;
    this.#asksAgain = earlier !== undefined && earlier.#asksAgain;
    this.#countAsPastedIn(PASTE_PATIENCE_MS);
  }

  get wasRead(): boolean {
    return this.#reads > 0;
  }

  async begun(): Promise<void> {
    if (!this.wasRead) await Promise.race([this.#firstRead.next(), this.fetched()]);
  }

  /** Resolves once later keys may follow the paste. */
  async fetched(): Promise<void> {
    if (this.#state === "pasting")
      await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  /** Resolves once other contents may take its place. */
  async finished(): Promise<void> {
    await this.fetched();
    while (this.#mayReadAgainFor() > 0) {
      await new Promise((resolve) => setTimeout(resolve, this.#mayReadAgainFor()));
      await nextTurn();
      await this.fetched();
    }
  }

  /** The app that was asked to paste has read the contents, or has only asked about them. */
  noteRequest({ isRead }: { isRead: boolean }): void {
    if (this.#state === "ended" || this.#isShown || !(isRead || this.wasRead)) return;
    const isFirstRead = !this.wasRead;
    if (isFirstRead) this.#firstReadDelay = Math.min(this.#age(), LONGEST_COUNTED_DELAY_MS);
    else this.#asksAgain = true;
    if (isRead) this.#reads += 1;
    if (isFirstRead) this.#firstRead.emit();
    this.#lastRequestAge = Math.min(this.#age(), LONGEST_PASTE_MS);
    const later = this.#reads > 1 ? SILENCE.afterSecondRead : SILENCE.beforeSecondRead;
    const { ms, stretch } = isFirstRead ? SILENCE.afterOnlyRead : later;
    if (isFirstRead || this.#age() < LONGEST_PASTE_MS) {
      this.#countAsPastedIn(ms + stretch * this.#firstReadDelay);
    }
  }

  /** On Windows, whoever reads first hides the app's own read, which may be yet to come. */
  noteReadByAnother(): void {
    this.#mayBeUnread = true;
    this.noteRequest({ isRead: true });
  }

  noteShown(): void {
    if (this.#state === "ended") return;
    this.#isShown = true;
    this.#linger();
  }

  withdraw(): boolean {
    if (this.wasRead || this.#state === "ended" || !this.#lender.empty) return false;
    this.#lender.empty();
    return true;
  }

  /** The user clicked or pressed a shortcut, and so may be pasting their own contents. */
  noteUserAction(): void {
    if (this.#hasFallenSilent) this.end();
  }

  end(): void {
    if (this.#state === "ended") return;
    this.abandon();
    this.#lender.giveBack();
  }

  /** Ends it with nothing given back, because another loan takes its place. */
  abandon(): void {
    clearTimeout(this.#timer);
    this.#leavePasting("ended");
  }

  #age(): number {
    return performance.now() - this.#started;
  }

  #mayReadAgainFor(): number {
    const { silenceMs, mostReads } = BEFORE_OTHER_CONTENTS;
    const isOver = this.#state === "ended" || this.#isShown;
    const isDone = isOver || !this.#asksAgain || this.#reads >= mostReads;
    return isDone ? 0 : this.#lastRequestAge + silenceMs - this.#age();
  }

  #countAsPastedIn(delay: number): void {
    this.#state = "pasting";
    this.#after(delay, () => this.#linger());
  }

  #linger(): void {
    this.#hasFallenSilent = true;
    this.#leavePasting("lingering");
    const isPasted = this.wasRead && (this.#isShown || !this.#mayBeUnread);
    this.#after(isPasted ? LINGER_MS : UNREAD_LINGER_MS, () => this.end());
  }

  #leavePasting(state: "lingering" | "ended"): void {
    this.#state = state;
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  /** If it was this process that was busy, a request is waiting to be read, and comes first. */
  #after(delay: number, act: () => void): void {
    clearTimeout(this.#timer);
    const timer = setTimeout(async () => {
      await nextTurn();
      if (this.#timer === timer && this.#state !== "ended") act();
    }, delay);
    this.#timer = timer;
  }
}
