// A message is two lengths, its JSON, and then the bytes that the JSON points into.
// This also runs in GNOME Shell, so it uses nothing of Node's.

const HEADER_BYTES = 8;

function joined(parts: readonly Uint8Array[], length: number): Uint8Array {
  if (parts.length === 1 && parts[0]) return parts[0];
  const whole = new Uint8Array(length);
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function encodeFrame(message: object): Uint8Array {
  const offsets = new Map<Uint8Array, number>();
  let attached = 0;
  // No replacer, since a Buffer would first turn itself into a list of numbers.
  function pointAtBytes(value: unknown): unknown {
    if (value instanceof Uint8Array) {
      const offset = offsets.get(value) ?? attached;
      if (!offsets.has(value)) attached += value.length;
      offsets.set(value, offset);
      return { bytesAt: offset, length: value.length };
    }
    if (Array.isArray(value)) return value.map(pointAtBytes);
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, each]) => [key, pointAtBytes(each)]),
    );
  }
  const json = new TextEncoder().encode(JSON.stringify(pointAtBytes(message)));
  const header = new Uint8Array(Uint32Array.of(json.length, attached).buffer);
  return joined([header, json, ...offsets.keys()], HEADER_BYTES + json.length + attached);
}

function decodeBody(body: Uint8Array, jsonLength: number): unknown {
  const json = new TextDecoder().decode(body.subarray(0, jsonLength));
  if (body.length === jsonLength && !json.includes('"bytesAt"')) return JSON.parse(json);
  return JSON.parse(json, (_key, value) => {
    if (typeof value?.bytesAt !== "number") return value;
    const start = jsonLength + value.bytesAt;
    return body.subarray(start, start + value.length);
  });
}

/** Cuts a stream into its messages. */
export class FrameReader {
  /** A longer message is refused before it is kept. */
  limit: number;
  #parts: Uint8Array[] = [];
  #length = 0;
  #needed = HEADER_BYTES;

  constructor(limit = Infinity) {
    this.limit = limit;
  }

  /** Throws at what is no message. */
  *take(chunk: Uint8Array): Generator<unknown> {
    this.#parts.push(chunk);
    this.#length += chunk.length;
    while (this.#length >= this.#needed) {
      const bytes = joined(this.#parts, this.#length);
      const header = new DataView(bytes.buffer, bytes.byteOffset);
      const jsonLength = header.getUint32(0, true);
      const end = HEADER_BYTES + jsonLength + header.getUint32(4, true);
      if (end > this.limit) throw new Error("The message is too long.");
      const isWhole = bytes.length >= end;
      const rest = isWhole ? bytes.subarray(end) : bytes;
      this.#parts = rest.length > 0 ? [rest] : [];
      this.#length = rest.length;
      this.#needed = isWhole ? HEADER_BYTES : end;
      if (isWhole) yield decodeBody(bytes.subarray(HEADER_BYTES, end), jsonLength);
    }
  }
}
