import { codeOf } from "@tabext/sdk";
import { randomBytes } from "node:crypto";
import { mkdir, open, readdir, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

/** Gives `undefined` in place of the error for a path that does not exist. */
export async function unlessMissing<Value>(work: Promise<Value>): Promise<Value | undefined> {
  try {
    return await work;
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Makes a rename or a new file in this folder survive a power cut. */
export async function flushFolder(folder: string): Promise<void> {
  await withFile(open(folder, "r"), (handle) => handle.sync());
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

const LEFTOVER_AGE_MS = 3600_000;
const tidied = new Set<string>();

/** A process that is killed in mid-write leaves its temporary file behind. */
async function removeLeftovers(target: string): Promise<void> {
  const folder = dirname(target);
  if (tidied.has(folder)) return;
  tidied.add(folder);
  const names = await readdir(folder).catch(() => []);
  for (const name of names.filter((each) => /^\..+\.tabext-[0-9a-f]{8}\.tmp$/.test(each))) {
    const path = join(folder, name);
    const info = await unlessMissing(stat(path));
    if (info && Date.now() - info.mtimeMs > LEFTOVER_AGE_MS) await rm(path).catch(() => undefined);
  }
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
  const target = (await unlessMissing(realpath(path))) ?? path;
  const folder = dirname(target);
  const mode = options.mode ?? (await unlessMissing(stat(target)))?.mode ?? 0o600;
  const temporary = join(
    folder,
    `.${basename(target)}.tabext-${randomBytes(4).toString("hex")}.tmp`,
  );
  await mkdir(folder, { recursive: true, mode: 0o700 });
  try {
    await withFile(open(temporary, "wx", mode), async (handle) => {
      await handle.writeFile(content);
      await handle.sync();
    });
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  await flushFolder(folder);
  await removeLeftovers(target);
}
