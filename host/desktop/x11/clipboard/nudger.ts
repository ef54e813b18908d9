import { type Connection, NONE } from "../connection.ts";

const TO_ITS_CREATOR = 0;
/** On a busy machine a nudge can be slept through too, so they go on for most of a second. */
const PAUSE = { firstMs: 3, growth: 1.5, longestMs: 300 };

/**
 * In about one paste of ten, Chromium sleeps through a clipboard event until any other event comes.
 * The user's keys are held back meanwhile, so without an empty event it would never finish.
 */
export class Nudger {
  readonly #x: Connection;
  #timer: NodeJS.Timeout | undefined;

  constructor(x: Connection) {
    this.#x = x;
  }

  /** Call it whenever it is the turn of the program that has this window. */
  keepAwake(window: number, pause = PAUSE.firstMs): void {
    this.stop();
    if (window === NONE || pause > PAUSE.longestMs) return;
    this.#timer = setTimeout(() => {
      void this.#nudge(window);
      this.keepAwake(window, pause * PAUSE.growth);
    }, pause).unref();
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  async #nudge(window: number): Promise<void> {
    const type = await this.#x.atom("_TABEXT_NUDGE");
    if (this.#x.client.stream.destroyed) return;
    this.#x.client.SendClientMessage(window, window, type, 32, [], TO_ITS_CREATOR);
  }
}
