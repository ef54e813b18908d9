import { messageOf } from "@tabext/sdk";
import { lineReader } from "../line-reader.ts";
import type { Message, Request } from "../protocol.ts";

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
