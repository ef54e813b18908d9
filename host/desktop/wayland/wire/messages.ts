// Wayland's wire format: an object, a size and a number, and then arguments in words of 32 bits.

export type Argument = number | string | Uint8Array | { id: number } | undefined;

export const HEADER_BYTES = 8;
const FIXED_ONE = 256;

const padded = (length: number): number => (length + 3) & ~3;

function word(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(4);
  bytes.writeUInt32LE(value >>> 0);
  return bytes;
}

function sized(bytes: Uint8Array): Buffer {
  return Buffer.concat([word(bytes.length), bytes], 4 + padded(bytes.length));
}

function encodeArgument(letter: string, value: Argument): Buffer {
  if (typeof value === "string") return sized(Buffer.from(`${value}\0`));
  if (value instanceof Uint8Array) return sized(value);
  if (typeof value !== "number") return word(value?.id ?? 0);
  return word(letter === "f" ? Math.round(value * FIXED_ONE) : value);
}

export function encodeMessage(
  { object, opcode }: { object: number; opcode: number },
  signature: string,
  values: readonly Argument[],
): { bytes: Buffer; descriptors: number[] } {
  const parts: Buffer[] = [];
  const descriptors: number[] = [];
  for (const [index, letter] of Array.from(signature).entries()) {
    if (letter === "h") descriptors.push(Number(values[index]));
    else parts.push(encodeArgument(letter, values[index]));
  }
  const size = parts.reduce((sum, part) => sum + part.length, HEADER_BYTES);
  return {
    bytes: Buffer.concat([word(object), word((size << 16) | opcode), ...parts]),
    descriptors,
  };
}

/** Takes the descriptors that it needs from the front of `descriptors`. */
export function decodeArguments(
  signature: string,
  body: Buffer,
  descriptors: number[],
): Argument[] {
  let offset = 0;
  return Array.from(signature, (letter) => {
    if (letter === "h") return descriptors.shift();
    const value = body.readUInt32LE(offset);
    offset += 4;
    if (letter === "i") return value | 0;
    if (letter === "f") return (value | 0) / FIXED_ONE;
    if (letter !== "s" && letter !== "a") return value;
    const bytes = body.subarray(offset, offset + value);
    offset += padded(value);
    return letter === "s" ? bytes.subarray(0, -1).toString() : Uint8Array.from(bytes);
  });
}
