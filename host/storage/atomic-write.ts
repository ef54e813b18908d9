import { TabextError } from "@tabext/sdk";
import { lstat, mkdir, open, readlink, realpath, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { os } from "../os/current.ts";
import { unlessMissing } from "../os/file-errors.ts";
import { move, remove } from "../os/held-files.ts";
import { removeLeftovers, temporaryName } from "./temporary-files.ts";

/** Makes a rename or a new file in this folder survive a power cut. */
export async function flushFolder(folder: string): Promise<void> {
  if (os.flushesFolders) await withFile(open(folder, "r"), (handle) => handle.sync());
}

type FileHandle = Awaited<ReturnType<typeof open>>;

async function withFile(
  opening: Promise<FileHandle>,
  work: (handle: FileHandle) => Promise<void>,
): Promise<void> {
  const handle = await opening;
  try {
    await work(handle);
  } finally {
    await handle.close();
  }
}

/** Where a link leads, if nothing is there. */
export async function danglingTarget(path: string): Promise<string | undefined> {
  const isLink = (await unlessMissing(lstat(path)))?.isSymbolicLink();
  return isLink && !(await unlessMissing(stat(path))) ? readlink(path) : undefined;
}

/**
 * Replaces a file so that a crash or a full disk leaves it whole, old or new. It writes through
 * a link and keeps the file's mode, since people keep such files among their dotfiles.
 */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  options: { mode?: number } = {},
): Promise<void> {
  const missing = await danglingTarget(path);
  if (missing !== undefined) {
    throw new TabextError("not-found", `${path} is a link to ${missing}, which does not exist.`);
  }
  const target = (await unlessMissing(realpath(path))) ?? path;
  const folder = dirname(target);
  const mode = options.mode ?? (await unlessMissing(stat(target)))?.mode ?? 0o600;
  const temporary = join(folder, temporaryName());
  await mkdir(folder, { recursive: true, mode: 0o700 });
  try {
    await withFile(open(temporary, "wx", mode), async (handle) => {
      await handle.writeFile(content);
      await handle.sync();
    });
    await move(temporary, target);
  } catch (error) {
    await remove(temporary);
    throw error;
  }
  await flushFolder(folder);
  await removeLeftovers(folder);
}
