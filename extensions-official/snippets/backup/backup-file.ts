import {
  codeOf,
  decodeText,
  type Files,
  type Json,
  type JsonObject,
  messageOf,
  TabextError,
} from "@tabext/sdk";
import { findRepeatedJsonKeys } from "../../../sdk/shared/syntax-faults.ts";
import { shapeFault, toPortable } from "../config/portable-config.ts";
import { isSet } from "../config/read-config.ts";
import { ignoredInLibrary } from "../library/ignored-fields.ts";
import { readLibrary } from "../library/library-format.ts";
import type { Library } from "../library/library.ts";
import { JsonFormatter } from "../storage/format-json.ts";
import { isList, isObject, parseJson, parseVersioned } from "../storage/json.ts";
import {
  type ConfigSnapshot,
  type ConfigTexts,
  KEYS_WITH_COMMENTS,
  textsToBackUp,
} from "./config-snapshot.ts";

const FORMAT = "tabext-backup";
/**
 * Format 2 adds `config_text`, and `insert`, `key_delay` and `config_extras` to snippets. Format 1
 * reads as it is.
 */
const VERSION = 2;

export interface Backup {
  library: Library;
  /** Absent when `config.json` was broken at the time. */
  config: ConfigSnapshot | undefined;
}

export function formatBackup({ library, config }: Backup, created?: Date): Promise<Uint8Array> {
  const { categories, snippets } = library;
  const header = { format: FORMAT, version: VERSION, created: created?.toISOString() };
  const ofConfig = config && { config: config.values, config_text: textsToBackUp(config.texts) };
  return new JsonFormatter().format({ ...header, categories, snippets, ...ofConfig });
}

async function readTexts(written: Json | undefined): Promise<ConfigTexts> {
  const texts: ConfigTexts = {};
  for (const key of KEYS_WITH_COMMENTS) {
    const text = isObject(written) ? written[key] : undefined;
    if (!isSet(text)) continue;
    if (typeof text !== "string" || !isList(await parseJson(text).catch(() => null))) {
      const remedy = "Without it, only its comments are lost.";
      throw new TabextError("invalid", `In its "config_text", "${key}" spells no list. ${remedy}`);
    }
    texts[key] = text.trim();
  }
  return texts;
}

async function readBackedUpConfig(document: JsonObject): Promise<ConfigSnapshot | undefined> {
  const { config, config_text } = document;
  if (!isSet(config)) return undefined;
  if (!isObject(config)) throw new TabextError("invalid", 'Its "config" must be an object.');
  const fault = shapeFault(config);
  if (fault !== undefined) throw new TabextError("invalid", `In its "config", ${fault}.`);
  return { values: toPortable(config), texts: await readTexts(config_text) };
}

/** `ignored` names the fields that cannot be restored. */
export async function readBackup(
  files: Files,
  path: string,
): Promise<{ backup: Backup; ignored: string[] }> {
  const bytes = await files.readBytes(path);
  try {
    const document = await parseVersioned(bytes, VERSION, path);
    // To take one of two lists would remove what the other holds.
    const repeats = findRepeatedJsonKeys(decodeText(bytes)).map(({ message }) => message);
    if (repeats.length > 0) throw new TabextError("invalid", repeats.join(" "));
    const config = await readBackedUpConfig(document);
    const library = await readLibrary(document);
    return { backup: { library, config }, ignored: ignoredInLibrary(document, library, path) };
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
