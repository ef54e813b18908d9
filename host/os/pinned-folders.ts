// A path is checked with its links followed, and used a moment later. In between, the extension's
// own confined program could swap one of its folders for a link. So the folder is opened, found to
// be the one that was checked, and then reached through its descriptor.
import { codeOf, TabextError } from "@tabext/sdk";
import { closeSync, constants, openSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { mkdir, open, readlink } from "node:fs/promises";
import { basename, dirname } from "node:path";

/** Linux's flag for a descriptor that only names a place, and so needs no right to read it. */
const O_PATH = 0o10000000;

/** Without O_NONBLOCK, opening a FIFO would wait for a writer. */
export const READ_NO_LINK = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW;

type Work<Result> = (path: string) => Promise<Result>;

function requireUnmoved(folder: string, foundAt: string): void {
  if (foundAt === folder) return;
  throw new TabextError("denied", `${folder} was moved or replaced while it was in use.`);
}

/** Gives `work` a path that stays this folder's, whatever is renamed meanwhile. */
export async function withFolder<Result>(folder: string, work: Work<Result>): Promise<Result> {
  // Elsewhere no program is confined, so a race would win it nothing.
  if (process.platform !== "linux") return work(folder);
  const handle = await open(folder, O_PATH | constants.O_DIRECTORY);
  try {
    const pinned = `/proc/self/fd/${handle.fd}`;
    requireUnmoved(folder, await readlink(pinned));
    return await work(pinned);
  } finally {
    await handle.close();
  }
}

/** The same, blocking. A watch outlasts its check, so this looks for links on every system. */
export function withFolderSync<Result>(folder: string, work: (path: string) => Result): Result {
  if (process.platform !== "linux") {
    // With the slash, a file fails here too.
    statSync(`${folder}/`);
    requireUnmoved(folder, realpathSync(folder));
    return work(folder);
  }
  const descriptor = openSync(folder, O_PATH | constants.O_DIRECTORY);
  try {
    const pinned = `/proc/self/fd/${descriptor}`;
    requireUnmoved(folder, readlinkSync(pinned));
    return work(pinned);
  } finally {
    closeSync(descriptor);
  }
}

/** The same for an entry of a folder. `work` must not follow the entry if it is a link. */
export function withEntry<Result>(path: string, work: Work<Result>): Promise<Result> {
  return withFolder(dirname(path), (folder) => work(`${folder}/${basename(path)}`));
}

/** Makes a folder and those above it, each inside a pinned one. */
export async function makeFolders(folder: string): Promise<void> {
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
