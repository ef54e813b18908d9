import { codeOf, type Files } from "@tabext/sdk";
import { fingerprint } from "../storage/fingerprint.ts";
import { joinBytes } from "../storage/format-json.ts";

/** Holds the state that the library was last merged with. */
export const BASES = "$DATA/sync";
/** Held from the first look at the folder to the last edit of `config.json`. */
export const SYNC_LOCK = BASES;

/**
 * Format 2 adds `insert` and `key_delay` to snippets. A device that knows only format 1 would drop
 * them, and sync that to all the others as its own edit. It would also merge by other rules.
 */
const VERSION = 2;
const HEADER = /^tabext-sync (\d+) (\S*)/;
const NEWLINE = 0x0a;
const MAX_HEADER_BYTES = 64;

export type StateFile =
  | { status: "whole"; state: Uint8Array; checksum: string; version: number }
  | { status: "missing" | "incomplete" | "newer" };

/**
 * Writes a line with the version and a checksum, and then a whole state as a Yjs update.
 * The checksum is the file's name, and is given back.
 */
export async function writeStateFile(
  files: Files,
  folder: string,
  state: Uint8Array,
): Promise<string> {
  const checksum = fingerprint(state);
  const header = new TextEncoder().encode(`tabext-sync ${VERSION} ${checksum}\n`);
  await files.write(`${folder}/${checksum}`, joinBytes([header, state]));
  return checksum;
}

export async function readStateFile(files: Files, path: string): Promise<StateFile> {
  const content = await files.readBytes(path).catch((error) => {
    if (codeOf(error) !== "not-found") throw error;
  });
  if (!content) return { status: "missing" };
  const start = String.fromCharCode(...content.subarray(0, MAX_HEADER_BYTES));
  const [, version, checksum] = HEADER.exec(start) ?? [];
  if (Number(version) > VERSION) return { status: "newer" };
  const state = content.subarray(content.indexOf(NEWLINE) + 1);
  const isWhole = checksum === fingerprint(state);
  return isWhole
    ? { status: "whole", state, checksum, version: Number(version) }
    : { status: "incomplete" };
}
