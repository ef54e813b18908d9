import { messageOf, type RichText } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { Emitter } from "../../base/emitter.ts";
import { ClipboardLoan } from "../editing/clipboard-loan.ts";
import { NoLoan } from "../editing/ports.ts";
import type { Caller } from "./helper-link.ts";
import type { ClipboardCalls } from "./protocol.ts";

const COPY_PATIENCE_MS = 500;
const COPY_CHECK_MS = 10;
/** The system tells only of the first read of each type, so an app gets this long for its others. */
const REREAD_MS = 150;

/** macOS announces no copy, so the clipboard is watched for one. */
async function watchFor<Value>(look: () => Promise<Value | undefined>): Promise<Value | undefined> {
  const deadline = performance.now() + COPY_PATIENCE_MS;
  let found: Value | undefined;
  while (found === undefined && performance.now() < deadline) {
    await sleep(COPY_CHECK_MS);
    found = await look();
  }
  return found;
}

/** When the clipboard is lent, and when it is given back. The helper keeps the contents. */
export class Clipboard {
  readonly loanChanged = new Emitter();
  readonly #helper: () => Caller<ClipboardCalls>;
  #loan: ClipboardLoan | undefined;
  #lastReadAt = 0;

  constructor(helper: () => Caller<ClipboardCalls>) {
    this.#helper = helper;
  }

  get isLent(): boolean {
    return this.#loan !== undefined;
  }

  async paste(content: RichText, pressPaste: () => Promise<void>): Promise<ClipboardLoan> {
    await this.#untilPasted();
    const helper = this.#helper();
    this.#loan?.abandon();
    this.#setLoan(undefined);
    // Keeping a large clipboard takes a while, which must not count as the app's time to paste.
    await helper.call("lend", content).catch((error: unknown) => {
      throw new NoLoan("unavailable", messageOf(error));
    });
    const giveBack = (): void => {
      helper.tell("giveBack");
      this.#setLoan(undefined);
    };
    const loan = new ClipboardLoan({ giveBack });
    this.#setLoan(loan);
    try {
      await pressPaste();
    } catch (error) {
      loan.end();
      throw error;
    }
    return loan;
  }

  /** Resolves once the app has copied, or has had its time to. */
  async copy(pressCopy: () => Promise<void>): Promise<void> {
    const helper = this.#helper();
    const before = await helper.call("changeCount");
    await pressCopy();
    await watchFor(async () => (await helper.call("changeCount")) !== before || undefined);
  }

  /** Gives what a copy would, and puts the user's contents back. */
  async copyAside(pressCopy: () => Promise<void>): Promise<RichText | undefined> {
    await this.endLoan();
    const helper = this.#helper();
    await helper.call("setAside");
    try {
      await pressCopy();
      return await watchFor(() => helper.call("takeCopy"));
    } finally {
      await helper.call("giveBack");
    }
  }

  async write(content: RichText): Promise<void> {
    await this.endLoan();
    await this.#helper().call("writeClipboard", content);
  }

  noteRead({ isByAnother } = { isByAnother: false }): void {
    this.#lastReadAt = performance.now();
    if (isByAnother) this.#loan?.noteReadByAnother();
    else this.#loan?.noteRequest({ isRead: true });
  }

  noteUserAction(): void {
    if (this.#timeForRereads() <= 0) this.#loan?.noteUserAction();
  }

  /** Resolves once the user's own contents are back. */
  async endLoan(): Promise<void> {
    if (!this.#loan) return;
    await this.#untilPasted();
    this.#loan?.end();
    await this.#afterEarlierCalls();
  }

  async #afterEarlierCalls(): Promise<void> {
    try {
      await this.#helper().call("changeCount");
    } catch {
      // The helper has died, and its loan with it.
    }
  }

  async #untilPasted(): Promise<void> {
    await this.#loan?.fetched();
    if (this.#loan && this.#timeForRereads() > 0) await sleep(this.#timeForRereads());
  }

  #timeForRereads(): number {
    return this.#lastReadAt + REREAD_MS - performance.now();
  }

  #setLoan(loan: ClipboardLoan | undefined): void {
    this.#loan = loan;
    this.loanChanged.emit();
  }
}
