import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { remove } from "./held-files.ts";

/** Lends `work` a folder that only the user can read, and removes it afterwards. */
export async function withScratchFolder<Result>(
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "tabext-scratch-"));
  try {
    return await work(folder);
  } finally {
    await remove(folder, { recursive: true, maxRetries: 3 });
  }
}
