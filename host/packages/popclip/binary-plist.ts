// By hand, since the libraries decode a shared object anew for each reference to it, and a file
// of 200 bytes can then take years.
import { PACKAGE_LIMITS } from "../limits.ts";
import { type ConfigDocument, refuseDepth } from "../manifest/document.ts";
import { PackageError, refuse } from "../package-error.ts";

const TRAILER_BYTES = 32;
const COUNT_FOLLOWS = 0xf;
/** The high half of an object's first byte. */
const KIND = {
  constant: 0x0,
  integer: 0x1,
  real: 0x2,
  date: 0x3,
  data: 0x4,
  ascii: 0x5,
  utf16: 0x6,
  array: 0xa,
  dictionary: 0xd,
} as const;
const FALSE = 0x8;
const TRUE = 0x9;

class BinaryPlist {
  readonly #bytes: Buffer;
  readonly #trailer: number;
  readonly #objects = new Map<number, unknown>();
  /** Objects may overlap in a damaged file, so their lengths are added up. */
  #unitsRead = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#trailer = bytes.length - TRAILER_BYTES;
  }

  root(): unknown {
    return this.#object(this.#integer(this.#trailer + 16, 8), 0);
  }

  #integer(offset: number, size: number): number {
    if (size < 8) return this.#bytes.readUIntBE(offset, size);
    return Number(this.#bytes.readBigInt64BE(offset + size - 8));
  }

  #object(reference: number, depth: number): unknown {
    if (depth > PACKAGE_LIMITS.configDepth) refuseDepth();
    if (!this.#objects.has(reference)) {
      const offsetSize = this.#integer(this.#trailer + 6, 1);
      const table = this.#integer(this.#trailer + 24, 8);
      const offset = this.#integer(table + reference * offsetSize, offsetSize);
      this.#objects.set(reference, this.#decode(offset, depth));
    }
    return this.#objects.get(reference);
  }

  #decode(offset: number, depth: number): unknown {
    const head = this.#integer(offset, 1);
    const [kind, detail] = [head >> 4, head & 0xf];
    if (kind === KIND.constant) return detail === FALSE || detail === TRUE ? detail === TRUE : null;
    if (kind === KIND.integer) return this.#integer(offset + 1, 2 ** detail);
    if (kind === KIND.real && detail === 2) return this.#bytes.readFloatBE(offset + 1);
    if (kind === KIND.real || kind === KIND.date) return this.#bytes.readDoubleBE(offset + 1);
    if (detail !== COUNT_FOLLOWS) return this.#decodeSized(kind, offset + 1, detail, depth);
    const countSize = 2 ** (this.#integer(offset + 1, 1) & 0xf);
    const count = this.#integer(offset + 2, countSize);
    return this.#decodeSized(kind, offset + 2 + countSize, count, depth);
  }

  #decodeSized(kind: number, start: number, count: number, depth: number): unknown {
    this.#unitsRead += count;
    if (count < 0 || this.#unitsRead > this.#bytes.length) throw new RangeError("Too long");
    const referenceSize = this.#integer(this.#trailer + 7, 1);
    const member = (index: number): unknown =>
      this.#object(this.#integer(start + index * referenceSize, referenceSize), depth + 1);
    const key = (index: number): string => {
      const name = member(index);
      if (typeof name !== "string") throw new TypeError("A key is not text");
      return name;
    };
    switch (kind) {
      case KIND.data:
        return this.#bytes.toString("base64", start, start + count);
      case KIND.ascii:
        return this.#bytes.toString("latin1", start, start + count);
      case KIND.utf16:
        return new TextDecoder("utf-16be").decode(this.#bytes.subarray(start, start + count * 2));
      case KIND.array:
        return Array.from({ length: count }, (_, index) => member(index));
      case KIND.dictionary:
        return Object.fromEntries(
          Array.from({ length: count }, (_, index) => [key(index), member(count + index)]),
        );
      default:
        throw new TypeError("Unknown kind of object");
    }
  }
}

export function parseBinaryPlist(bytes: Uint8Array): ConfigDocument {
  try {
    return { value: new BinaryPlist(Buffer.from(bytes)).root(), locate: () => undefined };
  } catch (error) {
    if (error instanceof PackageError) throw error;
    return refuse("This binary plist is damaged or cut short.");
  }
}
