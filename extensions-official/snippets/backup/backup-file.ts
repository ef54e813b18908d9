import { codeOf, type Files, type Json, messageOf, TabextError } from "@tabext/sdk";
import { type PortableConfig, shapeFault, toPortable } from "../config/portable-config.ts";
import { readLibrary } from "../library/library-format.ts";
import type { Library } from "../library/library.ts";
import { JsonFormatter } from "../storage/format-json.ts";
import { isObject } from "../storage/json.ts";
import { parseVersioned } from "../storage/versioned.ts";

const FORMAT = "tabext-backup";
/** Format 2 adds `insert` and `key_delay` to snippets. Format 1 reads as it is. */
const VERSION = 2;

export interface Backup {
  library: Library;
  /** Absent when `config.json` was broken at the time. */
  config: PortableConfig | undefined;
}

export function formatBackup({ library, config }: Backup, created?: Date): Promise<Uint8Array> {
  const { categories, snippets } = library;
  const header = { format: FORMAT, version: VERSION, created: created?.toISOString() };
  return new JsonFormatter().format({ ...header, categories, snippets, config });
}

function readBackedUpConfig(config: Json | undefined): PortableConfig | undefined {
  if (!isObject(config)) return undefined;
  const fault = shapeFault(config);
  if (fault !== undefined) throw new TabextError("invalid", `In its "config", ${fault}.`);
  return toPortable(config);
}

export async function readBackup(files: Files, path: string): Promise<Backup> {
  const bytes = await files.readBytes(path);
  try {
    const document = await parseVersioned(bytes, VERSION, path);
    const config = readBackedUpConfig(document["config"]);
    return { library: await readLibrary(document), config };
  } catch (error) {
    if (codeOf(error) !== "invalid") throw error;
    throw new TabextError("invalid", `${path} is not a whole Tabext backup. ${messageOf(error)}`);
  }
}

/** A backup may replace an empty file or another backup, unless a newer Tabext wrote that. */
export async function checkReplaceable(files: Files, path: string): Promise<void> {
  if (!(await files.stat(path))?.size) return;
  const document = await parseVersioned(await files.readBytes(path), VERSION, path).catch(
    (error) => {
      if (codeOf(error) !== "invalid") throw error;
    },
  );
  if (document?.["format"] === FORMAT) return;
  throw new TabextError("invalid", `${path} exists and is not a Tabext backup. Name another file.`);
}
