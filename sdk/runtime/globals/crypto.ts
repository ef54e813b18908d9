import { TabextError } from "../../api/common.ts";
import { MAX_RANDOM_BYTES } from "../messages.ts";

/** Leaving the isolate costs far more than the bytes do. */
const POOL_SIZE = 1024;

export function createCrypto(randomBytes: (count: number) => Uint8Array): object {
  let pool: Uint8Array = new Uint8Array();

  function take(count: number): Uint8Array {
    if (count > MAX_RANDOM_BYTES) {
      throw new TabextError("limit", `At most ${MAX_RANDOM_BYTES} random bytes come at once.`);
    }
    if (count > pool.length) pool = randomBytes(Math.max(count, POOL_SIZE));
    const taken = pool.subarray(0, count);
    pool = pool.subarray(count);
    return taken;
  }

  return {
    getRandomValues(array: ArrayBufferView): ArrayBufferView {
      new Uint8Array(array.buffer, array.byteOffset).set(take(array.byteLength));
      return array;
    },

    randomUUID(): string {
      const hex = Array.from(take(16), (byte, index) => {
        if (index === 6) return (byte & 0x0f) | 0x40;
        return index === 8 ? (byte & 0x3f) | 0x80 : byte;
      }).map((byte) => byte.toString(16).padStart(2, "0"));
      return hex.join("").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
    },
  };
}
