import { messageOf, TabextError } from "../api/common.ts";
import type { Failure, Message, Outcome } from "./messages.ts";
import { pack, type Packet } from "./wire.ts";

interface PeerOptions {
  send(packet: Packet): void;
  handle(method: string, params: unknown, signal: AbortSignal): unknown;
  /** What the other side may learn of an error. */
  toFailure(error: unknown): Failure;
  toError(failure: Failure): Error;
}

export function failureOf(error: unknown): Failure {
  return { code: error instanceof TabextError ? error.code : "failed", message: messageOf(error) };
}

const CANCELLED: Failure = { code: "cancelled", message: "The call was cancelled." };

/** One end of the calls between the host and an isolate. Both ends are this class. */
export class Peer {
  readonly #options: PeerOptions;
  readonly #waiting = new Map<number, (outcome: Outcome) => void>();
  readonly #running = new Map<number, AbortController>();
  #lastId = 0;
  #closedBy: Failure | undefined;

  constructor(options: PeerOptions) {
    this.#options = options;
  }

  /** How many of the other side's calls are being handled. */
  get runningCount(): number {
    return this.#running.size;
  }

  async call(method: string, params: unknown, signal?: AbortSignal): Promise<unknown> {
    this.throwIfClosed();
    if (signal?.aborted) throw this.#options.toError(CANCELLED);

    const id = ++this.#lastId;
    const packet = pack({ type: "call", id, method, params });
    const answered = new Promise<Outcome>((resolve) => this.#waiting.set(id, resolve));
    const cancel = (): void => {
      this.#waiting.get(id)?.({ failure: CANCELLED });
      this.#options.send(pack({ type: "cancel", id }));
    };
    signal?.addEventListener("abort", cancel);
    this.#options.send(packet);

    const outcome = await answered;
    this.#waiting.delete(id);
    signal?.removeEventListener("abort", cancel);
    // Made after the await, so that its stack leads to the caller.
    if (outcome.failure) throw this.#options.toError(outcome.failure);
    return outcome.value;
  }

  throwIfClosed(): void {
    if (this.#closedBy) throw this.#options.toError(this.#closedBy);
  }

  isWaitingFor(id: number): boolean {
    return this.#waiting.has(id);
  }

  isRunning(id: number): boolean {
    return this.#running.has(id);
  }

  receive(message: Message, reply = this.#options.send): void {
    if (message.type === "call") void this.#answer(message).then(reply);
    else if (message.type === "cancel") this.#running.get(message.id)?.abort();
    else this.#waiting.get(message.id)?.(message.outcome);
  }

  /** Fails every call that is waiting or yet to come, and aborts those being handled. */
  close(failure: Failure): void {
    this.#closedBy = failure;
    for (const settle of this.#waiting.values()) settle({ failure });
    for (const controller of this.#running.values()) controller.abort();
  }

  async #answer({ id, method, params }: Message & { type: "call" }): Promise<Packet> {
    const controller = new AbortController();
    this.#running.set(id, controller);
    try {
      const value = await this.#options.handle(method, params, controller.signal);
      return pack({ type: "answer", id, outcome: { value } });
    } catch (error) {
      return pack({ type: "answer", id, outcome: { failure: this.#options.toFailure(error) } });
    } finally {
      this.#running.delete(id);
    }
  }
}
