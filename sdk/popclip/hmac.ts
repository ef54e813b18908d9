import { hmac as keyedHash } from "@noble/hashes/hmac";
import { md5, sha1 } from "@noble/hashes/legacy";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2";

const HASHES = new Map(Object.entries({ md5, sha1, sha224, sha256, sha384, sha512 }));

export function hmac(data: Uint8Array, key: Uint8Array, algorithm: string): Uint8Array {
  const hash = HASHES.get(algorithm);
  if (!hash) throw new Error(`"${algorithm}" is not one of ${[...HASHES.keys()].join(", ")}.`);
  return keyedHash(hash, key, data);
}
