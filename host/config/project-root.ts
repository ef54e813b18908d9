import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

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

/** The project that a file or a folder lies in, with links resolved. */
export function findProjectRoot(path: string): string | undefined {
  return existsSync(path) ? nearestRoot(realpathSync(path)) : undefined;
}
