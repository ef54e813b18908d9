import { TabextError } from "@tabext/sdk";
import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { isInside } from "../os/paths.ts";

/** The first that exists is the project's config. */
export const PROJECT_FILES = [".tabext.json", ".tabtype.json"];
const ROOT_MARKERS = [...PROJECT_FILES, ".git"];

export function projectFileIn(root: string): string | undefined {
  return PROJECT_FILES.map((name) => join(root, name)).find((path) => existsSync(path));
}

function nearestRoot(folder: string): string | undefined {
  if (ROOT_MARKERS.some((name) => existsSync(join(folder, name)))) return folder;
  const parent = dirname(folder);
  return parent === folder ? undefined : nearestRoot(parent);
}

/** The project that a file or a folder lies in, with links resolved and in the disk's letter case. */
export function findProjectRoot(path: string): string | undefined {
  return existsSync(path) ? nearestRoot(realpathSync.native(path)) : undefined;
}

/** A command works on the folder that it is given even if nothing marks that as a project. */
export function projectAt(
  cwd: string,
  { needsMarker }: { needsMarker: boolean },
): string | undefined {
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    throw new TabextError("not-found", `${cwd} is not a folder.`);
  }
  const folder = realpathSync.native(cwd);
  const isTooWide = [homedir(), tmpdir()].some((wide) => isInside(resolve(wide), folder));
  return findProjectRoot(folder) ?? (needsMarker || isTooWide ? undefined : folder);
}
