// What Wine's tests need and is slow to make. Each is kept from one run to the next.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { TEST_CACHE } from "../../../../.scripts/debian-roots.mjs";
import { installLibraries } from "../../../../host/build/dist/libraries.ts";
import { fetchNode } from "../../../../host/build/dist/node.ts";
import { WINDOWS } from "../../../../host/build/dist/targets.ts";
import { withLock } from "../../../../host/os/lock.ts";
import { sourcePath } from "../../../../host/os/paths.ts";

/** Gives the folder that `fill` has made for this `recipe`, and removes those of other recipes. */
export function supply(name, recipe, fill) {
  const digest = createHash("sha256").update(recipe).digest("hex").slice(0, 12);
  const folder = join(TEST_CACHE, `${name}-${digest}`);
  return withLock(join(TEST_CACHE, name), async () => {
    if (existsSync(folder)) return folder;
    for (const old of readdirSync(TEST_CACHE).filter((each) => each.startsWith(`${name}-`))) {
      rmSync(join(TEST_CACHE, old), { recursive: true });
    }
    await fill(`${folder}.new`);
    renameSync(`${folder}.new`, folder);
    return folder;
  });
}

export const windowsNode = () =>
  supply("windows-node", WINDOWS.node.sha256, (folder) => fetchNode(WINDOWS, folder));

/** The checkout's `node_modules`, as they would be on Windows. */
export async function windowsLibraries() {
  const install = (folder) => installLibraries(WINDOWS, folder, { withTools: true });
  const lock = readFileSync(sourcePath("package-lock.json"));
  return join(await supply("windows-libraries", lock, install), "node_modules");
}
