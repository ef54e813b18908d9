import { MAX_MESSAGE_SIZE, type Packet, sizeOf } from "../../../sdk/runtime/wire.ts";

/** Parsed, a value can take twenty times its text, so size alone would not protect the host. */
const MAX_VALUES = 4_000_000;

function countValues(json: string): number {
  let count = 0;
  let isInString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === "\\") index++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && (character === "," || character === "[" || character === "{")) count++;
  }
  return count;
}

export function isTooLarge(packet: Packet): boolean {
  if (sizeOf(packet) > MAX_MESSAGE_SIZE) return true;
  return packet.text.length > MAX_VALUES && countValues(packet.text) > MAX_VALUES;
}
