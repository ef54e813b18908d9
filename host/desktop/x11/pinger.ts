import { setTimeout as sleep } from "node:timers/promises";
import { within } from "../../base/time-limits.ts";
import { type Connection, CURRENT_TIME } from "./connection.ts";

/** The answer goes to whoever listens to the root's children, or from Qt 5 to the root itself. */
const STRUCTURE_CHANGES = 0x8_0000 | 0x2_0000;
const TO_ITS_CREATOR = 0;
const PATIENCE_MS = 2000;
/** For an app that does not answer, in place of its answer. */
const GAP_MS = 2;

/** An app answers a ping once it has come to it, and so has taken the keys before it. */
export class Pinger {
  readonly #x: Connection;
  /** Ended only by its answer, so that an app that has hung costs the user's keys one wait. */
  #unanswered: { window: number; stopListening(): void } | undefined;

  constructor(x: Connection) {
    this.#x = x;
  }

  async ping(window: number): Promise<void> {
    const x = this.#x;
    const [protocols, pingAtom, known] = await Promise.all([
      x.atom("WM_PROTOCOLS"),
      x.atom("_NET_WM_PING"),
      x.numbers(window, "WM_PROTOCOLS"),
    ]);
    if (!known.includes(pingAtom) || this.#unanswered?.window === window) return sleep(GAP_MS);
    this.#forget();
    x.watch(x.root, STRUCTURE_CHANGES);
    const answered = new Promise<void>((resolve) => {
      const stopListening = x.on("ClientMessage", ({ message_type, data }) => {
        if (message_type !== protocols || data[0] !== pingAtom) return;
        this.#forget();
        resolve();
      });
      this.#unanswered = { window, stopListening };
    });
    const message = [pingAtom, CURRENT_TIME, window];
    x.client.SendClientMessage(window, window, protocols, 32, message, TO_ITS_CREATOR);
    await within(PATIENCE_MS, answered);
  }

  #forget(): void {
    if (!this.#unanswered) return;
    this.#unanswered.stopListening();
    this.#unanswered = undefined;
    // Else every move of any window would wake us.
    this.#x.watch(this.#x.root);
  }
}
