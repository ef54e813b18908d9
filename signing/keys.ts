import {
  createHash,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
} from "node:crypto";

const PRIVATE_KEY_HEADER = /^\s*-----BEGIN [A-Z ]*PRIVATE KEY-----/;

/** Both halves as PEM: PKCS #8 and SubjectPublicKeyInfo. */
export function generateKeys(): { privateKey: string; publicKey: string } {
  return generateKeyPairSync("ed25519", {
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
    publicKeyEncoding: { type: "spki", format: "pem" },
  });
}

export function isPrivateKey(text: string): boolean {
  return PRIVATE_KEY_HEADER.test(text);
}

function parseKey(create: () => KeyObject, expected: string): KeyObject {
  let key: KeyObject;
  try {
    key = create();
  } catch (cause) {
    throw new Error(`This is not ${expected} in PEM form, as "tabext keygen" writes.`, { cause });
  }
  if (key.asymmetricKeyType === "ed25519") return key;
  throw new Error(`This key is of the type ${key.asymmetricKeyType}, and Tabext uses Ed25519.`);
}

export function parsePrivateKey(pem: string): KeyObject {
  if (pem.includes("BEGIN PUBLIC KEY")) {
    throw new Error("This is a public key. Signing takes the private one, which has no .pub.");
  }
  return parseKey(() => createPrivateKey(pem.trim()), "an unencrypted private key");
}

export function parsePublicKey(pem: string): KeyObject {
  if (isPrivateKey(pem)) {
    throw new Error("This is a private key. Keep it secret, and give the .pub file instead.");
  }
  return parseKey(() => createPublicKey(pem.trim()), "a public key");
}

/** The 32 bytes of the public key, from either half. */
export function rawPublicKey(key: KeyObject): Buffer {
  return Buffer.from(key.export({ format: "jwk" }).x ?? "", "base64url");
}

export function publicKeyFromRaw(raw: Buffer): KeyObject {
  const jwk = { kty: "OKP", crv: "Ed25519", x: raw.toString("base64url") };
  return createPublicKey({ key: jwk, format: "jwk" });
}

/** How a publisher is named to the user, and in the list of trusted keys. */
export function fingerprintOf(key: KeyObject): string {
  const digest = createHash("sha256").update(rawPublicKey(key)).digest("base64");
  return `SHA256:${digest.replace(/=+$/, "")}`;
}

export function isFingerprint(text: string): boolean {
  return /^SHA256:[A-Za-z0-9+/]{43}$/.test(text);
}
