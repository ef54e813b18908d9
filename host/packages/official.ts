import { join } from "node:path";
import { fingerprintOf, parsePublicKey } from "../../signing/keys.ts";
import { readTextIfThere } from "../os/file-errors.ts";
import { buildPath } from "../os/paths.ts";
import { userLanguage } from "./manifest/languages.ts";
import type { Manifest } from "./package.ts";

/** The public half of the key that signed the build, beside the official extensions. */
export const OFFICIAL_KEY_FILE = "official.pub";

/** Beside them too: their manifests in English by revision, so that a first run parses no config. */
export const OFFICIAL_MANIFESTS_FILE = "manifests.json";

export function officialFolder(): string {
  return buildPath("official");
}

/** Holds a signed `NAME.tabext` for each extension that ships ready to install. */
export function contribFolder(): string {
  return buildPath("contrib");
}

export async function officialPublisher(folder = officialFolder()): Promise<string | undefined> {
  const pem = await readTextIfThere(join(folder, OFFICIAL_KEY_FILE));
  return pem === undefined ? undefined : fingerprintOf(parsePublicKey(pem));
}

/** The manifest that the build read from the official extension in this folder, if it is unchanged. */
export async function builtManifest(
  folder: string,
  revision: string,
): Promise<Manifest | undefined> {
  if (!/^(en|c|posix)\b/.test(userLanguage())) return undefined;
  const text = await readTextIfThere(join(folder, "..", OFFICIAL_MANIFESTS_FILE));
  const manifests: Record<string, Manifest> = JSON.parse(text ?? "{}");
  return manifests[revision];
}
