import { messageOf } from "@tabext/sdk";

const FIRST_RETRY_MS = 100;
const SLOWEST_RETRY_MS = 5000;

export interface Link {
  /** Resolves with the reason once the link has died. */
  readonly lost: Promise<string>;
  close(): Promise<void>;
}

/** Keeps a link to the desktop alive, by opening a new one whenever it dies. */
export class Reconnecting<Open extends Link> {
  readonly #open: () => Promise<Open>;
  readonly #onOutage: (reason: string | undefined) => void;
  #current: Open | undefined;
  #retry: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(open: () => Promise<Open>, onOutage: (reason: string | undefined) => void) {
    this.#open = open;
    this.#onOutage = onOutage;
  }

  /** Nothing during an outage. */
  get current(): Open | undefined {
    return this.#current;
  }

  /** Rejects if the first attempt fails. */
  async start(): Promise<void> {
    const link = await this.#open();
    if (this.#isStopped) return link.close();
    this.#current = link;
    void link.lost.then((reason) => this.#onLost(link, reason));
  }

  /** Like `start`, but a first failure is an outage too. */
  async startOrRetry(): Promise<void> {
    await this.start().catch((error: unknown) => {
      this.#onOutage(messageOf(error));
      this.#retryIn(FIRST_RETRY_MS);
    });
  }

  /** There is reason to think that it would work now. */
  hurry(): void {
    if (this.#retry) this.#retryIn(0);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#retry);
    const link = this.#current;
    this.#current = undefined;
    await link?.close();
  }

  async #onLost(link: Open, reason: string): Promise<void> {
    if (this.#isStopped) return;
    this.#current = undefined;
    this.#onOutage(reason);
    await link.close();
    this.#retryIn(FIRST_RETRY_MS);
  }

  #retryIn(delay: number): void {
    if (this.#isStopped) return;
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => {
      this.#retry = undefined;
      this.start().then(
        () => this.#current && this.#onOutage(undefined),
        () => this.#retryIn(Math.min(Math.max(delay * 2, FIRST_RETRY_MS), SLOWEST_RETRY_MS)),
      );
    }, delay);
  }
}
