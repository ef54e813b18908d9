import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fingerprintOf, parsePublicKey } from "../../signing/keys.ts";
import { unlessMissing } from "../system/files.ts";
import { buildPath } from "../system/locations.ts";

/** The public half of the key that signed the build, beside the official extensions. */
export const OFFICIAL_KEY_FILE = "official.pub";

export function officialFolder(): string {
  return buildPath("official");
}

/** Holds a signed `NAME.tabext` for each extension that ships ready to install. */
export function contribFolder(): string {
  return buildPath("contrib");
}

export async function officialPublisher(folder = officialFolder()): Promise<string | undefined> {
  const pem = await unlessMissing(readFile(join(folder, OFFICIAL_KEY_FILE), "utf8"));
  return pem === undefined ? undefined : fingerprintOf(parsePublicKey(pem));
}
