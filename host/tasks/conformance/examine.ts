import { decodeText, messageOf, TabextError } from "@tabext/sdk";
import { statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { RECORDED_PERMISSIONS } from "../../contributions/actions/recording.ts";
import { os } from "../../os/current.ts";
import { withScratchFolder } from "../../os/scratch-folder.ts";
import { type Behavior, behaviorsOf } from "../../packages/action.ts";
import { loadPackage } from "../../packages/load.ts";
import type { Package } from "../../packages/package.ts";
import { findInterpreter, interpreterName, missingHere } from "../../packages/runs-here.ts";
import { hasPackageName } from "../../packages/source.ts";
import type { ActingParts } from "../acting/run-action.ts";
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

const MACOS_PROGRAM =
  /(?<![\w.-])(osascript|mdfind|plutil|textutil|afplay|automator|defaults (read|write))\b|^\s*say\s|\/Applications\//m;

/** What keeps an action from working here. Unlike `whyNotHere`, it also guesses from a script's text. */
async function obstacleTo(behavior: Behavior, owner: Package): Promise<string | undefined> {
  const { actions } = owner.manifest;
  const need = missingHere(behavior, actions);
  if (need) return `needs macOS for ${need}`;
  if (behavior.type !== "shell") return undefined;

  const { script } = behavior;
  const file = "file" in script ? (await owner.readFiles()).get(script.file) : undefined;
  const source = "source" in script ? script.source : decodeText(file?.content ?? new Uint8Array());
  if (!os.hasMacPrograms && MACOS_PROGRAM.test(source)) {
    return "needs macOS for a program that its shell script calls";
  }
  if (findInterpreter(behavior, await os.searchPath())) return undefined;
  return `needs ${interpreterName(behavior).toLowerCase()}, which is not installed`;
}

/** Gives `undefined` when at least one of a package's actions can work here. */
async function findObstacle(owner: Package): Promise<string | undefined> {
  const behaviors = behaviorsOf(owner.manifest.actions);
  const obstacles = await Promise.all(behaviors.map((behavior) => obstacleTo(behavior, owner)));
  return obstacles.includes(undefined) ? undefined : obstacles[0];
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
