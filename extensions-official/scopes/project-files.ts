import {
  codeOf,
  decodeText,
  type Disposable,
  type Files,
  normalizeLineEnds,
  type Problem,
  TabextError,
} from "@tabext/sdk";
import { doubtAboutCodePage, findStrayByte } from "../../sdk/shared/encoding-faults.ts";
import type { Scan, Settings } from "./listing.ts";

const MAX_FILE_BYTES = 2 * 1024 * 1024;

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** With its closing slash, unless it is the root. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

/** A path may be a stranger's, and in a terminal a line break or an escape in it would act. */
export function isInsertable(path: string): boolean {
  return !/\p{Cc}/u.test(path);
}

/** What accepting a file inserts, under `file_insertion_mode`. */
export function insertedPath(path: string, settings: Settings): string {
  return settings.insertsNameOnly ? baseName(path) : path;
}

/** A written path, relative to the root; `undefined` when it leads outside. It starts at `folder`. */
export function resolveInside(root: string, folder: string, written: string): string | undefined {
  const isAbsolute = written.startsWith(`${root}/`);
  if (!isAbsolute && /^([/~]|[a-z]:[\\/])/i.test(written)) return undefined;
  const names: string[] = [];
  for (const name of (isAbsolute ? written.slice(root.length) : folder + written).split("/")) {
    if (name === ".." && names.pop() === undefined) return undefined;
    if (!["", ".", ".."].includes(name)) names.push(name);
  }
  return names.join("/");
}

/** For `catch`: a file or folder that is not there has nothing to list. */
export function emptyIfMissing(error: unknown): never[] {
  if (codeOf(error) === "not-found") return [];
  throw error;
}

/** `undefined` when the path is no regular file, such as a `.env` folder or a dangling link. */
async function readSmallBytes(files: Files, path: string): Promise<Uint8Array | undefined> {
  const info = await files.stat(path);
  if (info?.type !== "file") return undefined;
  if (info.size > MAX_FILE_BYTES) {
    throw new TabextError("limit", `${path} is larger than 2 MB, so it is not read.`);
  }
  return files.readBytes(path);
}

/** Never quotes the file in a warning, so it may hold secrets. */
export async function readSmallFile(files: Files, path: string): Promise<string | undefined> {
  const bytes = await readSmallBytes(files, path);
  return bytes && normalizeLineEnds(decodeText(bytes));
}

/** For a file whose names go into commands: it adds a warning when they may be garbled. */
export async function readScriptFile(
  files: Files,
  file: string,
  warnings: Problem[],
): Promise<string | undefined> {
  const bytes = await readSmallBytes(files, file);
  if (!bytes) return undefined;
  const text = decodeText(bytes);
  const line = findStrayByte(bytes, text);
  const stray = { line, message: "This line is not UTF-8, while others are." };
  const fault = line ? stray : doubtAboutCodePage(bytes, text);
  if (fault) warnings.push({ severity: "warning", ...fault, file });
  return normalizeLineEnds(text);
}

export async function rootNames({ tabext, root }: Scan): Promise<string[]> {
  const entries = await tabext.files.list(root);
  return entries.map((entry) => entry.name).sort();
}

/** Watches the entries of the project's root whose names match. */
export async function watchRoot(
  { tabext, root }: Scan,
  names: RegExp,
  onChange: () => void,
): Promise<Disposable[]> {
  const watcher = await tabext.files.watch(root, (changed) => {
    if (changed.some((path) => path === root || names.test(baseName(path)))) onChange();
  });
  return [watcher];
}
