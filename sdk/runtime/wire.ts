import { TabextError } from "../api/common.ts";

/**
 * A value on its way into or out of an isolate. Only text and bytes cross, so the sender's memory
 * limit bounds a message, its size is known before it is parsed, and no object is ever shared.
 */
export interface Packet {
  text: string;
  bytes: Uint8Array | undefined;
}

/** Characters and bytes in one message. */
export const MAX_MESSAGE_SIZE = 128 * 1024 * 1024;

/** Starts each string that stands for something which JSON cannot hold. */
const MARK = "\x7f";
const MAP = `${MARK}m`;
const SET = `${MARK}e`;

export function sizeOf(packet: Packet): number {
  return packet.text.length + (packet.bytes?.byteLength ?? 0);
}

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

/** A view of a larger buffer is copied, since the whole buffer would cross with it. */
function asOneBuffer(chunks: readonly Uint8Array[]): Uint8Array | undefined {
  const [first] = chunks;
  if (first === undefined) return undefined;
  const isWhole = chunks.length === 1 && first.length === first.buffer.byteLength;
  return isWhole ? first : joinBytes(chunks);
}

/** Keeps what JSON keeps, and `undefined`, every number, dates, bytes, maps and sets. */
export function pack(value: unknown): Packet {
  const chunks: Uint8Array[] = [];
  let byteCount = 0;

  function markBytes(bytes: Uint8Array): string {
    chunks.push(bytes);
    byteCount += bytes.length;
    return `${MARK}b${byteCount - bytes.length},${byteCount}`;
  }

  function prepareObject(object: object): unknown {
    if (Array.isArray(object)) return Array.from(object, prepare);
    if (object instanceof Uint8Array) return markBytes(object);
    if (object instanceof ArrayBuffer) return markBytes(new Uint8Array(object));
    if (object instanceof Date) return `${MARK}d${object.getTime()}`;
    if (object instanceof Map) return [MAP, ...Array.from(object, prepare)];
    if (object instanceof Set) return [SET, ...Array.from(object, prepare)];
    const copy: Record<string, unknown> = { ...object };
    for (const key of Object.keys(copy)) copy[key] = prepare(copy[key]);
    return copy;
  }

  function prepare(each: unknown): unknown {
    switch (typeof each) {
      case "string":
        return each.startsWith(MARK) ? `${MARK}s${each}` : each;
      case "number":
        return Number.isFinite(each) ? each : `${MARK}n${each}`;
      case "boolean":
        return each;
      case "object":
        return each && prepareObject(each);
      default:
        return `${MARK}u`;
    }
  }

  try {
    const text = JSON.stringify(prepare(value));
    if (text.length + byteCount > MAX_MESSAGE_SIZE) {
      const limit = `${MAX_MESSAGE_SIZE / 1024 / 1024} MB`;
      throw new TabextError(
        "limit",
        `A message to or from an extension may hold at most ${limit}.`,
      );
    }
    return { text, bytes: asOneBuffer(chunks) };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new TabextError("invalid", "The value is circular, too deep or too large to be sent.");
  }
}

export function unpack({ text, bytes = new Uint8Array() }: Packet): unknown {
  let bytesLeft = bytes.length;

  function takeBytes(range: string): Uint8Array {
    const [start, end] = range.split(",").map(Number);
    const view = bytes.subarray(start, end);
    // A forged packet could name the same bytes a million times.
    bytesLeft -= view.length;
    if (bytesLeft < 0) throw new TabextError("invalid", "The message is malformed.");
    return new Uint8Array(view);
  }

  function restoreMarked(marked: string): unknown {
    const rest = marked.slice(2);
    switch (marked[1]) {
      case "s":
        return rest;
      case "n":
        return Number(rest);
      case "d":
        return new Date(Number(rest));
      case "b":
        return takeBytes(rest);
      default:
        return undefined;
    }
  }

  function restore(each: unknown): unknown {
    if (typeof each === "string") return each.startsWith(MARK) ? restoreMarked(each) : each;
    if (typeof each !== "object" || each === null) return each;
    if (Array.isArray(each)) {
      if (each[0] === MAP) return new Map(each.slice(1).map(restore) as [unknown, unknown][]);
      if (each[0] === SET) return new Set(each.slice(1).map(restore));
      return each.map(restore);
    }
    const record = each as Record<string, unknown>;
    for (const key of Object.keys(record)) record[key] = restore(record[key]);
    return record;
  }

  const parsed: unknown = JSON.parse(text);
  return text.includes(MARK) ? restore(parsed) : parsed;
}
