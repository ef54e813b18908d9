import type { Config } from "@tabext/sdk";
import { CARRIED_KEYS, type PortableConfig, readUserConfig } from "../config/portable-config.ts";

/** Not `settings`: its text holds the secrets that a backup leaves out, if only in a comment. */
export const KEYS_WITH_COMMENTS = ["snippets", "app_snippets"] as const;

/** Top-level keys as they are written. */
export type ConfigTexts = { [Key in keyof PortableConfig]?: string | undefined };

export interface ConfigSnapshot {
  values: PortableConfig;
  texts: ConfigTexts;
}

export async function readConfigTexts(config: Config): Promise<ConfigTexts> {
  const texts: ConfigTexts = {};
  for (const key of CARRIED_KEYS) texts[key] = await config.getText(key);
  return texts;
}

/** The user's file as it is on disk now. Rejects while it is broken. */
export async function snapshotConfig(config: Config): Promise<ConfigSnapshot> {
  const texts = await readConfigTexts(config);
  return { texts, values: (await readUserConfig(config)).portable };
}

function isPlainJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** What a backup keeps of the texts: those that say more than their values do. */
export function textsToBackUp(texts: ConfigTexts): ConfigTexts | undefined {
  const keys = KEYS_WITH_COMMENTS.filter((key) => !isPlainJson(texts[key] ?? "null"));
  return keys.length === 0 ? undefined : Object.fromEntries(keys.map((key) => [key, texts[key]]));
}
