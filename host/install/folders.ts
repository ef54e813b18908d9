import { TabextError } from "@tabext/sdk";
import { randomBytes } from "node:crypto";
import { mkdir, readdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { mayBeHeld, remove } from "../os/held-files.ts";
import { withLock } from "../os/lock.ts";
import { safeName } from "../packages/files/paths.ts";
import { writeFolder } from "../packages/files/write-folder.ts";
import type { PackageFiles } from "../packages/package.ts";
import { flushFolder } from "../storage/atomic-write.ts";
import type { StoredFile } from "../storage/stored-file.ts";
import { type Installation, installationOf, type Layout, type State, without } from "./state.ts";

export interface Install {
  installation: Omit<Installation, "folder">;
  files: PackageFiles;
  /** What was installed when the user agreed. */
  replaces: Installation | undefined;
}

/** Removes replaced versions, and whatever a killed install has left. */
async function sweep(stateFile: StoredFile<State>, layout: Layout): Promise<void> {
  const inUse = new Set((await stateFile.read()).installed.map(({ folder }) => folder));
  for (const name of await readdir(layout.packages)) {
    const isOurs = /\.[0-9a-f]{8}$/.test(name);
    if (!isOurs || inUse.has(name)) continue;
    await remove(join(layout.packages, name), { recursive: true }).catch((error: unknown) => {
      // On Windows, a script may still be running in it. The next sweep takes it.
      if (!mayBeHeld(error)) throw error;
    });
  }
}

async function changeFolders(
  stateFile: StoredFile<State>,
  layout: Layout,
  change: () => Promise<unknown>,
): Promise<void> {
  await mkdir(layout.packages, { recursive: true, mode: 0o700 });
  await withLock(layout.packages, async () => {
    try {
      await change();
    } finally {
      await sweep(stateFile, layout);
    }
  });
}

/**
 * Each version gets a folder of its own, and counts only once the state file names it. That file
 * is replaced by one rename, so a kill at any moment leaves the old version or the new.
 */
export function putInPlace(
  stateFile: StoredFile<State>,
  layout: Layout,
  { installation, files, replaces }: Install,
): Promise<void> {
  const { identifier, name } = installation;
  const folder = `${safeName(identifier)}.${randomBytes(4).toString("hex")}`;
  const path = join(layout.packages, folder);
  return changeFolders(stateFile, layout, async () => {
    await writeFolder(path, files, { flush: true });
    const parents = Array.from(files.keys(), (file) => dirname(join(path, file)));
    for (const parent of new Set([...parents, layout.packages])) await flushFolder(parent);

    await stateFile.update((state) => {
      const current = installationOf(state, identifier);
      if (current?.folder !== replaces?.folder) {
        throw new TabextError("failed", `Another install changed ${name} meanwhile. Try again.`);
      }
      if (current) Object.assign(current, installation, { folder, suspended: current.suspended });
      else state.installed.push({ ...installation, folder });
    });
  });
}

export function takeOut(
  stateFile: StoredFile<State>,
  layout: Layout,
  identifier: string,
): Promise<void> {
  return changeFolders(stateFile, layout, () =>
    stateFile.update((state) => {
      state.installed = without(state.installed, identifier);
      state.choices = without(state.choices, identifier);
    }),
  );
}
