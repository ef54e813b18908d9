import { TabextError } from "@tabext/sdk";

export function damaged(cause: string): never {
  throw new TabextError("invalid", `The LZFSE data is damaged: ${cause}.`);
}

/** The decoded bytes, which a match may copy from. It grows one block at a time. */
export class Output {
  readonly #limit: number;
  #bytes = new Uint8Array(0);
  #length = 0;
  #blockEnd = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Makes room for a block, runs its decoder, and checks that it gave the size that it states. */
  block(size: number, decode: () => void): void {
    this.#blockEnd = this.#length + size;
    if (this.#blockEnd > this.#limit) {
      throw new TabextError("limit", `The LZFSE data unpacks to more than ${this.#limit} bytes.`);
    }
    if (this.#blockEnd > this.#bytes.length) {
      const larger = new Uint8Array(Math.min(this.#blockEnd * 2, this.#limit));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    decode();
    if (this.#length < this.#blockEnd) damaged("a block is shorter than it says");
  }

  literals(source: Uint8Array, start: number, count: number): void {
    if (start + count > source.length) damaged("it ends too early");
    this.#checkRoom(count);
    this.#bytes.set(source.subarray(start, start + count), this.#length);
    this.#length += count;
  }

  /** Byte by byte, since a match may overlap what it writes. */
  match(distance: number, count: number): void {
    if (count === 0) return;
    if (distance < 1 || distance > this.#length) damaged("a match points outside the data");
    this.#checkRoom(count);
    const bytes = this.#bytes;
    const end = this.#length + count;
    for (let at = this.#length; at < end; at++) bytes[at] = bytes[at - distance] ?? 0;
    this.#length = end;
  }

  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  #checkRoom(count: number): void {
    if (this.#length + count > this.#blockEnd) damaged("a block is longer than it says");
  }
}
