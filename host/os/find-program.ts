import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Looks a program up on the PATH. Relative entries are skipped: a project could plant one. */
export function findProgram(name: string, searchPath = process.env["PATH"]): string | undefined {
  if (isAbsolute(name)) return isRunnable(name) ? name : undefined;
  const folders = (searchPath ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name)).find(isRunnable);
}
