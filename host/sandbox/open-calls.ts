import type { Failure } from "../../sdk/runtime/messages.ts";
import { MAX_MESSAGE_SIZE, pack, type Packet, sizeOf } from "../../sdk/runtime/wire.ts";

/** `onSent` is called once the packet has left this process. */
export type Reply = (packet: Packet, onSent?: () => void) => void;

const MAX_HELD_SIZE = MAX_MESSAGE_SIZE * 2;
/** Small messages always pass, so that a lock can be released and a failure can be told. */
const NEGLIGIBLE_SIZE = 64 * 1024;

const TOO_MUCH: Failure = {
  code: "limit",
  message: `An extension's open calls and their answers may hold ${MAX_HELD_SIZE / 2 ** 20} MB together.`,
};

/** Bounds the host's memory for one isolate's calls: their parameters, then their unsent answers. */
export class OpenCalls {
  #heldSize = 0;

  /** Gives the function that answers the call, or nothing once the call has been refused. */
  admit(id: number, size: number, reply: Reply): ((answer: Packet) => void) | undefined {
    const refuse = (): void => reply(pack({ type: "answer", id, outcome: { failure: TOO_MUCH } }));
    const releaseCall = this.#hold(size);
    if (!releaseCall) {
      refuse();
      return undefined;
    }
    return (answer) => {
      releaseCall();
      const releaseAnswer = this.#hold(sizeOf(answer));
      if (releaseAnswer) reply(answer, releaseAnswer);
      else refuse();
    };
  }

  #hold(size: number): (() => void) | undefined {
    if (size > NEGLIGIBLE_SIZE && this.#heldSize + size > MAX_HELD_SIZE) return undefined;
    this.#heldSize += size;
    return () => void (this.#heldSize -= size);
  }
}
