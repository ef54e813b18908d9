import { messageOf, TabextError } from "@tabext/sdk";
import { statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { RECORDED_PERMISSIONS } from "../../contributions/actions/recording.ts";
import { loadPackage } from "../../packages/load.ts";
import type { Package } from "../../packages/package.ts";
import { hasPackageName } from "../../packages/source.ts";
import { withScratchFolder } from "../../storage/temporary-files.ts";
import type { ActingParts } from "../acting/run-action.ts";
import { findObstacle } from "./obstacles.ts";
import { type Trial, tryActions } from "./try-actions.ts";

export interface Finding {
  path: string;
  name?: string;
  /** Why it does not load. Loading includes running its module, if it has one. */
  loadError?: string;
  /** Why none of its actions can run on this system. */
  obstacle?: string | undefined;
  /** Its JavaScript needs more than the desktop, such as the network, and was not run. */
  online?: boolean;
  trials: Trial[];
}

async function findPackages(folder: string): Promise<string[]> {
  if (hasPackageName(folder)) return [folder];
  const entries = await readdir(folder, { withFileTypes: true });
  if (entries.some(({ name }) => /^Config(\.|$)/.test(name))) return [folder];
  const found = entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .filter((entry) => entry.isDirectory() || hasPackageName(entry.name))
    .map(({ name }) => findPackages(join(folder, name)));
  return (await Promise.all(found)).flat().sort();
}

async function tryPackage(
  parts: ActingParts,
  loaded: Package,
): Promise<Pick<Finding, "online" | "trials">> {
  const { manifest } = loaded;
  const permissions = manifest.permissions.filter((each) => RECORDED_PERMISSIONS.includes(each));
  const online =
    manifest.main !== undefined &&
    manifest.permissions.some((each) => /^(network|files|secrets|extension)/.test(each));
  // Templates would imply permissions of their own.
  const offline = { ...loaded, manifest: { ...manifest, permissions, items: [] } };
  return withScratchFolder(async (dataFolder) => {
    try {
      const extension = await parts.registry.adopt(offline, dataFolder);
      return { online, trials: await tryActions(parts, extension, { code: !online }) };
    } finally {
      await parts.registry.dismiss(manifest.identifier);
    }
  });
}

/** Loads a package, and runs those of its actions that can touch nothing. */
export async function examine(parts: ActingParts, path: string): Promise<Finding> {
  try {
    const loaded = await loadPackage(path);
    const obstacle = await findObstacle(loaded);
    return { path, name: loaded.manifest.name, obstacle, ...(await tryPackage(parts, loaded)) };
  } catch (error) {
    return { path, loadError: messageOf(error), trials: [] };
  }
}

export async function packagesIn(folder: string): Promise<string[]> {
  const exists = statSync(folder, { throwIfNoEntry: false }) !== undefined;
  const paths = exists ? await findPackages(folder) : [];
  if (paths.length > 0) return paths;
  throw new TabextError(
    "not-found",
    `${folder} ${exists ? "holds no packages" : "does not exist"}.`,
  );
}
