import { library } from "./libraries.ts";

/** Bytes for anything that a `Blob` or a request's body may be made of. */
export function toBytes(part: unknown): Uint8Array {
  if (part instanceof Blob) return part.buffer;
  if (part instanceof ArrayBuffer) return new Uint8Array(part);
  if (ArrayBuffer.isView(part))
    return new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
  return new TextEncoder().encode(String(part));
}

export class Blob {
  readonly buffer: Uint8Array;
  readonly type: string;
  readonly [Symbol.toStringTag] = "Blob";

  constructor(parts: readonly unknown[] = [], options: { type?: string } = {}) {
    this.buffer = library("buffer").Buffer.concat(parts.map(toBytes));
    this.type = options.type?.toLowerCase() ?? "";
  }

  get size(): number {
    return this.buffer.length;
  }

  slice(start?: number, end?: number, type = ""): Blob {
    return new Blob([this.buffer.subarray(start, end)], { type });
  }

  async text(): Promise<string> {
    return new TextDecoder().decode(this.buffer);
  }

  async arrayBuffer(): Promise<ArrayBufferLike> {
    return Uint8Array.from(this.buffer).buffer;
  }
}
