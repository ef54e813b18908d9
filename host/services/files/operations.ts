// What the files service does to paths that have been checked.
import { codeOf, type FileEntry, type FileInfo, TabextError } from "@tabext/sdk";
import { type Dirent, existsSync, type Stats } from "node:fs";
import { lstat, mkdir, open, opendir, rmdir, unlink, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { os } from "../../os/current.ts";
import { unlessMissing } from "../../os/file-errors.ts";
import { move, onceLetGo, remove } from "../../os/held-files.ts";
import { readingNoLink } from "../../os/paths.ts";
import { findProgram, runProgram } from "../../os/programs.ts";
import { flushFolder } from "../../storage/atomic-write.ts";
import { removeLeftovers, temporaryName } from "../../storage/temporary-files.ts";

/** It must fit one message. */
const MAX_FILE_BYTES = 120 * 1024 * 1024;
const MAX_FOLDER_ENTRIES = 200_000;

/** Reaches an entry through its pinned folder. `work` must not follow the entry if it is a link. */
function withEntry<Result>(path: string, work: (path: string) => Promise<Result>): Promise<Result> {
  return os.withFolder(dirname(path), (folder) => work(join(folder, basename(path))));
}

/** Makes a folder and those above it, each inside a pinned one. */
async function makeFolders(folder: string): Promise<void> {
  const make = (): Promise<void> =>
    withEntry(folder, (entry) => mkdir(entry, 0o700)).catch((error: unknown) => {
      if (codeOf(error) !== "EEXIST") throw error;
    });
  await make().catch(async (error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
    await makeFolders(dirname(folder));
    await make();
  });
}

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

const iCloudRequests = new Set<string>();

/**
 * Before macOS 14, iCloud Drive keeps `.NAME.icloud` in place of a file that it has not downloaded,
 * and fetches it only when asked. Later versions fetch a file as it is read.
 */
function askICloudFor(missingPath: string): void {
  const placeholder = join(dirname(missingPath), `.${basename(missingPath)}.icloud`);
  if (iCloudRequests.has(missingPath) || !existsSync(placeholder)) return;
  const brctl = findProgram("brctl");
  if (brctl === undefined) return;
  iCloudRequests.add(missingPath);
  // The file stays missing if this fails, and the reader hears of that already.
  void runProgram(brctl, ["download", missingPath])
    .catch(() => undefined)
    .finally(() => iCloudRequests.delete(missingPath));
}

export async function readBytes(path: string): Promise<Uint8Array> {
  const opening = withEntry(path, (entry) => onceLetGo(() => open(entry, readingNoLink(entry))));
  const file = await opening.catch((error) => {
    if (codeOf(error) === "ENOENT") askICloudFor(path);
    throw error;
  });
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
  await makeFolders(dirname(path));
  // Not `writeAtomically`, which would follow links a second time.
  await withEntry(path, async (entry) => {
    const facts = await unlessMissing(lstat(entry));
    // Its file may be on a disk that is not mounted. Where it leads has not been checked either.
    if (facts?.isSymbolicLink()) {
      throw new TabextError("not-found", `${path} is a link to a file that does not exist.`);
    }
    if (facts) requireOrdinaryFile(path, facts);
    const temporary = join(dirname(entry), temporaryName());
    try {
      await writeFile(temporary, content, { flag: "wx", mode: facts?.mode ?? 0o600, flush: true });
      await move(temporary, entry);
    } catch (error) {
      await remove(temporary);
      throw error;
    }
    await flushFolder(dirname(entry));
    await removeLeftovers(dirname(path), dirname(entry));
  });
}

export async function describeFile(path: string): Promise<FileInfo | undefined> {
  const facts = await unlessMissing(withEntry(path, (entry) => lstat(entry)));
  return facts && { type: typeOf(facts), size: facts.size, modified: facts.mtimeMs };
}

/** Reads in batches, so that a huge folder does not hold up keys. */
export async function listFolder(path: string): Promise<FileEntry[]> {
  const entries: FileEntry[] = [];
  const listing = await os.withFolder(path, (folder) => opendir(folder, { bufferSize: 256 }));
  for await (const entry of listing) {
    entries.push({ name: entry.name, type: entry.isSymbolicLink() ? "link" : typeOf(entry) });
    if (entries.length > MAX_FOLDER_ENTRIES) {
      throw new TabextError("limit", `${path} has more than ${MAX_FOLDER_ENTRIES} entries.`);
    }
  }
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Only files move: a folder or a link could change where a path leads after it was checked. */
export async function renameFile(from: string, to: string): Promise<void> {
  await withEntry(from, async (source) => {
    requireOrdinaryFile(from, await lstat(source));
    await makeFolders(dirname(to));
    await withEntry(to, async (target) => {
      await move(source, target);
      await flushFolder(dirname(target));
    });
  });
}

export async function removeEntry(path: string): Promise<void> {
  await unlessMissing(
    withEntry(path, async (entry) => {
      const isFolder = (await lstat(entry)).isDirectory();
      await onceLetGo(() => (isFolder ? rmdir(entry) : unlink(entry)));
    }),
  );
}
