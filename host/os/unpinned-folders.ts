// For systems that confine no program, where a race for a folder would win an extension nothing.
import { realpathSync, statSync } from "node:fs";
import { requireUnmoved } from "./file-errors.ts";

export function withFolder<Result>(
  folder: string,
  work: (path: string) => Promise<Result>,
): Promise<Result> {
  return work(folder);
}

export function withFolderSync<Result>(folder: string, work: (path: string) => Result): Result {
  if (!statSync(folder).isDirectory()) {
    throw Object.assign(new Error(`${folder} is no folder.`), { code: "ENOTDIR", path: folder });
  }
  requireUnmoved(folder, realpathSync(folder));
  return work(folder);
}
