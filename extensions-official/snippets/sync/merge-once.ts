import type { Files } from "@tabext/sdk";
import { readUserConfig } from "../config/portable-config.ts";
import type { Context } from "../context.ts";
import type { Library } from "../library/library.ts";
import type { Difference } from "../library/records.ts";
import { isConflictCopy } from "../snippet/conflict-copy.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isSame } from "../storage/json.ts";
import { BASES } from "./state-file.ts";
import { deviceFileName, readFolder } from "./sync-folder.ts";

export interface MergeOutcome {
  /** How many snippets, categories and settings changed on this device. */
  received: number;
  /** How many conflict copies are among them. */
  conflicts: number;
  devices: number;
  warnings: string[];
}

async function removeOtherBases(files: Files, kept: string | undefined): Promise<void> {
  const entries = (await files.stat(BASES)) ? await files.list(BASES) : [];
  for (const { name } of entries) {
    if (name !== kept) await files.remove(`${BASES}/${name}`);
  }
}

/** Merges the folder with this device, and then writes this device's file. */
export async function mergeOnce(
  context: Context,
  folderPath: string,
  device: string,
): Promise<MergeOutcome> {
  const { files, config } = context.tabext;
  const folder = await readFolder(files, folderPath, device);
  const others = [...folder.states.keys()].filter((checksum) => checksum !== folder.ownChecksum);
  const userConfig = await readUserConfig(config);
  const { sync_fingerprint: lastSeen } = await context.preferences.read();
  const { exists, portable } = userConfig;
  const seenWith = (library: Library): string =>
    fingerprint(JSON.stringify([context.library.fingerprintOf(library), exists, portable, others]));

  let received: readonly Difference[] = [];
  const merged = await context.library.update(async (current) => {
    const isPublished = folder.ownChecksum === current.sync_base;
    if (isPublished && lastSeen === seenWith(current)) return current;
    // Yjs is evaluated only here, so that it costs nothing until there is something to merge.
    const { merge } = await import("./merge.ts");
    const outcome = await merge(files, current, userConfig, folder);
    received = outcome.received;
    return outcome.library;
  });

  if (folder.ownChecksum !== merged.sync_base) {
    const content = await files.readBytes(`${BASES}/${merged.sync_base}`);
    await files.write(`${folderPath}/${deviceFileName(device)}`, content);
  }
  await removeOtherBases(files, merged.sync_base);

  // A config that has changed since it was read, if only by this merge, needs another look.
  const isSettled = isSame(portable, (await readUserConfig(config)).portable);
  const seen = isSettled ? seenWith(merged) : undefined;
  if (seen !== lastSeen) await context.remember({ sync_fingerprint: seen });

  const copies = received.filter(({ before, after }) => !before && isConflictCopy(after));
  const { devices, warnings } = folder;
  return { received: received.length, conflicts: copies.length, devices, warnings };
}
