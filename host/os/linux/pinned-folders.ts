// A path is checked with its links followed, and used a moment later. In between, the extension's
// own confined program could swap one of its folders for a link. So the folder is opened, found to
// be the one that was checked, and then reached through its descriptor.
import { closeSync, constants, openSync, readlinkSync } from "node:fs";
import { open, readlink } from "node:fs/promises";
import { requireUnmoved } from "../file-errors.ts";

/** Linux's flag for a descriptor that only names a place, and so needs no right to read it. */
const O_PATH = 0o10000000;

export async function withFolder<Result>(
  folder: string,
  work: (path: string) => Promise<Result>,
): Promise<Result> {
  const handle = await open(folder, O_PATH | constants.O_DIRECTORY);
  try {
    const pinned = `/proc/self/fd/${handle.fd}`;
    requireUnmoved(folder, await readlink(pinned));
    return await work(pinned);
  } finally {
    await handle.close();
  }
}

export function withFolderSync<Result>(folder: string, work: (path: string) => Result): Result {
  const descriptor = openSync(folder, O_PATH | constants.O_DIRECTORY);
  try {
    const pinned = `/proc/self/fd/${descriptor}`;
    requireUnmoved(folder, readlinkSync(pinned));
    return work(pinned);
  } finally {
    closeSync(descriptor);
  }
}
