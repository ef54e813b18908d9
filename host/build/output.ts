// A host may be running from these files, so none is ever half written or taken from under it.
import { randomUUID } from "node:crypto";
import { renameSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { uptime } from "node:os";
import { dirname, join, relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { unlessMissing } from "../os/file-errors.ts";
import { buildPath } from "../os/paths.ts";

const RETIRED_LIST = ".npmignore";

function scratchPath(): string {
  return buildPath("cache", `scratch-${randomUUID()}`);
}

export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  const isProgram = Buffer.from(content.slice(0, 2)).toString() === "#!";
  const scratch = scratchPath();
  await mkdir(dirname(path), { recursive: true });
  await writeFile(scratch, content, { mode: isProgram ? 0o777 : 0o666 });
  await rename(scratch, path);
}

export async function copyOutput(source: string, path: string): Promise<void> {
  await writeOutput(path, await readFile(source));
}

async function readTree(folder: string): Promise<Map<string, Buffer>> {
  const tree = new Map<string, Buffer>();
  for (const name of (await unlessMissing(readdir(folder, { recursive: true }))) ?? []) {
    const path = join(folder, name);
    if ((await stat(path)).isFile()) tree.set(name, await readFile(path));
  }
  return tree;
}

/** Fills a new folder, and swaps it in if it differs. */
export async function replaceFolder(
  folder: string,
  fill: (fresh: string) => Promise<void>,
): Promise<void> {
  const fresh = scratchPath();
  const old = scratchPath();
  try {
    await mkdir(fresh);
    await fill(fresh);
    if (isDeepStrictEqual(await readTree(fresh), await readTree(folder))) return;
    await mkdir(folder, { recursive: true });
    // Node cannot exchange two folders, so no other work may widen the gap between these.
    renameSync(folder, old);
    renameSync(fresh, folder);
  } finally {
    for (const path of [fresh, old]) await rm(path, { recursive: true, force: true });
  }
}

/**
 * A running host may yet load a chunk of the build that it started from. So earlier chunks are only
 * kept out of the tarball, and are removed once a restart of the machine has ended every such host.
 */
export async function retireChunks(folder: string, current: readonly string[]): Promise<void> {
  const list = join(folder, RETIRED_LIST);
  const kept = new Set([...current, list].map((path) => relative(folder, path)));
  const retired = new Set((await readdir(folder)).filter((name) => !kept.has(name)));

  const listedAt = (await unlessMissing(stat(list)))?.mtimeMs ?? Infinity;
  if (listedAt < Date.now() - uptime() * 1000) {
    for (const name of (await readFile(list, "utf8")).split("\n")) {
      if (retired.delete(name)) await rm(join(folder, name), { recursive: true });
    }
  }
  await writeOutput(list, [...retired].join("\n"));
}
