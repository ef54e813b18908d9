import type { Settings } from "./settings.ts";

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** What accepting a file inserts, under `file_insertion_mode`. */
export function insertedPath(path: string, settings: Settings): string {
  return settings.insertsNameOnly ? baseName(path) : path;
}

/** The form of a folder relative to the root, or `undefined` when it lies outside. */
export function folderInside(root: string, folder: string): string | undefined {
  const relative = folder.startsWith(`${root}/`) ? folder.slice(root.length + 1) : folder;
  const names = relative.split("/").filter((name) => name !== "" && name !== ".");
  const leavesRoot = /^[/~]/.test(relative) || names.includes("..");
  return leavesRoot ? undefined : names.join("/");
}
