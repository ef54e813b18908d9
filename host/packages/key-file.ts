import { codeOf, decodeText, messageOf, normalizeLineEnds } from "@tabext/sdk";
import type { KeyObject } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { fingerprintOf, generateKeys, parsePublicKey } from "../../signing/keys.ts";
import { refuse } from "./package-error.ts";

const MAX_KEY_BYTES = 16 * 1024;

/** Reads a PEM file with `parsePublicKey` or `parsePrivateKey`. */
export async function readKeyFile(
  path: string,
  parse: (pem: string) => KeyObject,
): Promise<KeyObject> {
  try {
    const stats = await stat(path);
    if (stats.isDirectory() || stats.size > MAX_KEY_BYTES) throw new Error("This is no key file.");
    return parse(normalizeLineEnds(decodeText(await readFile(path))));
  } catch (error) {
    const message = codeOf(error) === "ENOENT" ? "There is no such file." : messageOf(error);
    return refuse(message, { file: path });
  }
}

/** Writes a new key to `path` and `path.pub`, and gives its fingerprint. */
export async function createKeyFiles(path: string): Promise<string> {
  const taken = [path, `${path}.pub`].find((each) => existsSync(each));
  if (taken) refuse("This file exists already, and a key is never overwritten.", { file: taken });
  const { privateKey, publicKey } = generateKeys();
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, privateKey, { flag: "wx", mode: 0o600, flush: true });
  await writeFile(`${path}.pub`, publicKey, { flag: "wx", flush: true });
  return fingerprintOf(parsePublicKey(publicKey));
}
