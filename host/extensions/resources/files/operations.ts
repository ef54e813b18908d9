// What the files service does to paths that have been checked.
import { type FileEntry, type FileInfo, TabextError } from "@tabext/sdk";
import { constants, type Dirent, type Stats } from "node:fs";
import { lstat, mkdir, open, opendir, rename, rmdir, stat, unlink } from "node:fs/promises";
import { dirname } from "node:path";
import { flushFolder, unlessMissing, writeAtomically } from "../../../system/files.ts";

/** It must fit one message. */
const MAX_FILE_BYTES = 120 * 1024 * 1024;
const MAX_FOLDER_ENTRIES = 200_000;

function typeOf(facts: Stats | Dirent): FileInfo["type"] {
  if (facts.isFile()) return "file";
  return facts.isDirectory() ? "folder" : "other";
}

function requireOrdinaryFile(path: string, facts: Stats): void {
  if (facts.isFile()) return;
  const what = facts.isDirectory() ? "a folder" : "not an ordinary file";
  throw new TabextError("invalid", `${path} is ${what}.`);
}

function requireWithinLimit(path: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  throw new TabextError("limit", `${path} is larger than ${MAX_FILE_BYTES / 1024 / 1024} MB.`);
}

export async function readBytes(path: string): Promise<Uint8Array> {
  // Without O_NONBLOCK, opening a FIFO would wait for a writer.
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
  try {
    const facts = await file.stat();
    requireOrdinaryFile(path, facts);
    requireWithinLimit(path, facts.size);
    return await file.readFile();
  } finally {
    await file.close();
  }
}

export async function writeBytes(path: string, content: Uint8Array): Promise<void> {
  requireWithinLimit(path, content.length);
  const facts = await unlessMissing(stat(path));
  if (facts) requireOrdinaryFile(path, facts);
  await writeAtomically(path, content);
}

export async function describeFile(path: string): Promise<FileInfo | undefined> {
  const facts = await unlessMissing(stat(path));
  return facts && { type: typeOf(facts), size: facts.size, modified: facts.mtimeMs };
}

/** Reads in batches, so that a huge folder does not hold up keys. */
export async function listFolder(path: string): Promise<FileEntry[]> {
  const entries: FileEntry[] = [];
  for await (const entry of await opendir(path, { bufferSize: 256 })) {
    entries.push({ name: entry.name, type: entry.isSymbolicLink() ? "link" : typeOf(entry) });
    if (entries.length > MAX_FOLDER_ENTRIES) {
      throw new TabextError("limit", `${path} has more than ${MAX_FOLDER_ENTRIES} entries.`);
    }
  }
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Only files move: a folder or a link could change where a path leads after it was checked. */
export async function renameFile(from: string, to: string): Promise<void> {
  requireOrdinaryFile(from, await lstat(from));
  await mkdir(dirname(to), { recursive: true, mode: 0o700 });
  await rename(from, to);
  await flushFolder(dirname(to));
}

export async function removeEntry(path: string): Promise<void> {
  const facts = await unlessMissing(lstat(path));
  if (facts) await unlessMissing(facts.isDirectory() ? rmdir(path) : unlink(path));
}
