import { messageOf } from "@tabext/sdk";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import type { Host } from "../../app/host.ts";
import { RECORDED_PERMISSIONS } from "../../contributions/actions/recording.ts";
import { loadPackage } from "../../packages/load.ts";
import type { Package } from "../../packages/package.ts";
import { hasPackageName } from "../../packages/source.ts";
import { withScratchFolder } from "../../storage/temporary-files.ts";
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

export async function findPackages(folder: string): Promise<string[]> {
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
  host: Host,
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
      const extension = await host.registry.adopt(offline, dataFolder);
      return { online, trials: await tryActions(host, extension, { code: !online }) };
    } finally {
      await host.registry.dismiss(manifest.identifier);
    }
  });
}

/** Loads a package, and runs those of its actions that can touch nothing. */
export async function examine(host: Host, path: string): Promise<Finding> {
  try {
    const loaded = await loadPackage(path);
    const obstacle = await findObstacle(loaded);
    return { path, name: loaded.manifest.name, obstacle, ...(await tryPackage(host, loaded)) };
  } catch (error) {
    return { path, loadError: messageOf(error), trials: [] };
  }
}
