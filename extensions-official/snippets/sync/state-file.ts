import { codeOf, type Files } from "@tabext/sdk";
import { fingerprint } from "../storage/fingerprint.ts";

const VERSION = 1;
const HEADER = /^tabext-sync (\d+) (\S*)/;
const NEWLINE = 0x0a;
const MAX_HEADER_BYTES = 64;

export type StateFile =
  | { status: "whole"; state: Uint8Array; checksum: string }
  | { status: "missing" | "incomplete" | "newer" };

/** A line with the version and a checksum, and then a device's whole state as a Yjs update. */
export async function writeStateFile(files: Files, path: string, state: Uint8Array): Promise<void> {
  const header = new TextEncoder().encode(`tabext-sync ${VERSION} ${fingerprint(state)}\n`);
  const content = new Uint8Array(header.length + state.length);
  content.set(header);
  content.set(state, header.length);
  await files.write(path, content);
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
  return isWhole ? { status: "whole", state, checksum } : { status: "incomplete" };
}
