import { messageOf } from "@tabext/sdk";
import { lineReader, type Message, type Request, type Roles } from "../protocol.ts";

/** One kind of helper process, as its run loop sees it. */
export interface Role<Name extends keyof Roles> {
  calls: Roles[Name]["calls"];
  /** The user is waiting for the host's next word. */
  isWaiting?(): boolean;
  /** Undoes whatever would outlast the process. */
  finish?(): void;
}

export interface RoleContext<Name extends keyof Roles> {
  report(report: Roles[Name]["report"]): void;
  /** Ends the process. The host then starts another. */
  quit(reason: string): void;
}

function answer(calls: object, { id, name, argument }: Request): Message {
  try {
    return { type: "answer", id, result: Reflect.get(calls, name)(argument) };
  } catch (error) {
    return { type: "answer", id, error: messageOf(error) };
  }
}

/** Gives the function that takes the host's bytes, and answers each line. */
export function requestReader(
  calls: object,
  send: (message: Message) => void,
): (bytes: Buffer) => void {
  return lineReader((line) => send(answer(calls, JSON.parse(line))));
}
