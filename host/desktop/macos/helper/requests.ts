import { answer, type Message } from "../../tap/protocol.ts";
import { lineReader } from "../protocol.ts";

/** Gives the function that takes the host's bytes, and answers each line. */
export function requestReader(
  calls: object,
  send: (message: Message) => void,
): (bytes: Buffer) => void {
  return lineReader((line) => send(answer(calls, JSON.parse(line))));
}
