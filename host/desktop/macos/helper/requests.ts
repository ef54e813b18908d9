import { messageOf } from "@tabext/sdk";
import { StringDecoder } from "node:string_decoder";
import type { Message, Request } from "../protocol.ts";

function answer(calls: object, { id, name, argument }: Request): Message {
  try {
    return { type: "answer", id, result: Reflect.get(calls, name)(argument) };
  } catch (error) {
    return { type: "answer", id, error: messageOf(error) };
  }
}

/** Gives the function that takes the host's bytes, however they are cut, and answers each line. */
export function requestReader(
  calls: object,
  send: (message: Message) => void,
): (bytes: Buffer) => void {
  const decoder = new StringDecoder();
  let unfinished = "";
  return (bytes) => {
    const [first = "", ...rest] = decoder.write(bytes).split("\n");
    const lines = [unfinished + first, ...rest];
    unfinished = lines.pop() ?? "";
    for (const line of lines) send(answer(calls, JSON.parse(line)));
  };
}
