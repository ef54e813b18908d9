import type { Settings } from "./settings.ts";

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
  if (!isAbsolute && /^[/~]/.test(written)) return undefined;
  const names: string[] = [];
  for (const name of (isAbsolute ? written.slice(root.length) : folder + written).split("/")) {
    if (name === ".." && names.pop() === undefined) return undefined;
    if (!["", ".", ".."].includes(name)) names.push(name);
  }
  return names.join("/");
}
