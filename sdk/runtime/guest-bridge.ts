import { TabextError } from "../api/common.ts";
import { type Failure, MAX_OPEN_CALLS, type Message, type Outside } from "./messages.ts";
import { failureOf, Peer } from "./peer.ts";
import { pack, type Packet, unpack } from "./wire.ts";

type Handler = (params: never, signal: AbortSignal) => unknown;

const MAX_QUEUED_CALLS = 20_000;
/** Only one blocking call can be open, and the peer counts from 1. */
const BLOCKING_CALL_ID = 0;

export function failureWithStack(error: unknown): Failure {
  return { ...failureOf(error), stack: error instanceof Error ? error.stack : undefined };
}

function toError({ code, message }: Failure): Error {
  return new TabextError(code, message);
}

/** The isolate's end of the channel. The `Bridge` of the protocol is its typed face. */
export class GuestBridge {
  readonly #outside: Outside;
  readonly #peer: Peer;
  readonly #handlers = new Map<string, Handler>();
  readonly #queue: (() => void)[] = [];
  #openCalls = 0;

  constructor(outside: Outside) {
    this.#outside = outside;
    this.#peer = new Peer({
      send: outside.send,
      handle: (method, params, signal) => {
        const handler = this.#handlers.get(method);
        if (handler) return handler(params as never, signal);
        throw new TabextError("not-found", `The extension does not handle ${method}.`);
      },
      toFailure: failureWithStack,
      toError,
    });
  }

  async call(method: string, params: unknown, signal?: AbortSignal): Promise<unknown> {
    if (this.#openCalls < MAX_OPEN_CALLS) this.#openCalls++;
    else await this.#waitForTurn();
    try {
      return await this.#peer.call(method, params, signal);
    } finally {
      const next = this.#queue.shift();
      if (next) next();
      else this.#openCalls--;
    }
  }

  callSync(method: string, params: unknown): unknown {
    const call = pack({ type: "call", id: BLOCKING_CALL_ID, method, params });
    const { outcome } = unpack(this.#outside.ask(call)) as Message & { type: "answer" };
    if (outcome.failure) throw toError(outcome.failure);
    return outcome.value;
  }

  handle(method: string, handler: Handler): void {
    this.#handlers.set(method, handler);
  }

  receive(packet: Packet): void {
    this.#peer.receive(unpack(packet) as Message);
  }

  #waitForTurn(): Promise<void> {
    if (this.#queue.length >= MAX_QUEUED_CALLS) {
      throw new TabextError("limit", `More than ${MAX_QUEUED_CALLS} calls are waiting.`);
    }
    return new Promise((resolve) => this.#queue.push(resolve));
  }
}
