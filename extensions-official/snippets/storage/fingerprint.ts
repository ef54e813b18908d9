/** Odd multipliers with well-mixed bits, one for each half of the result. */
const HIGH_FACTOR = 0x9e3779b1;
const LOW_FACTOR = 0x85ebca77;

function mix(state: number, unit: number, factor: number): number {
  const product = Math.imul(state ^ unit, factor);
  return product ^ (product >>> 15);
}

const toHex = (half: number): string => (half >>> 0).toString(16).padStart(8, "0");

/** A quick 64-bit hash that tells contents apart. It is no defence against a forger. */
export function fingerprint(content: string | Uint8Array | Int32Array): string {
  let high = 1;
  let low = 2;
  for (let index = 0; index < content.length; index++) {
    const unit = typeof content === "string" ? content.charCodeAt(index) : (content[index] ?? 0);
    high = mix(high, unit, HIGH_FACTOR);
    low = mix(low, unit, LOW_FACTOR);
  }
  return toHex(mix(high, low, HIGH_FACTOR)) + toHex(mix(low, content.length, LOW_FACTOR));
}

/** Takes four bytes at a step, so it depends on the machine's byte order and must not leave it. */
export function fileFingerprint(bytes: Uint8Array): string {
  const { buffer, byteOffset } = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  const words = new Int32Array(buffer, byteOffset, bytes.length >> 2);
  return fingerprint(words) + fingerprint(bytes.subarray(words.byteLength));
}

/** An id of the same form as a fingerprint. */
export function randomId(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map(toHex).join("");
}
