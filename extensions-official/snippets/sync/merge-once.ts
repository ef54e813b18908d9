import type { Files } from "@tabext/sdk";
import { readUserConfig } from "../config/portable-config.ts";
import type { Context } from "../context.ts";
import type { Library } from "../library/library.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isSame } from "../storage/json.ts";
import type { Merge } from "./merge.ts";
import { describeConflicts, noteOf, withNotes } from "./notes.ts";
import { BASES } from "./state-file.ts";
import { deviceFileName, readFolder } from "./sync-folder.ts";

export interface MergeOutcome {
  /** How many snippets, categories and settings changed on this device. */
  received: number;
  /** How many conflict copies are among them. */
  conflicts: number;
  devices: number;
  warnings: string[];
  /** The values that were replaced, and the names that several snippets now share. */
  notes: string[];
}

/** The journal goes too, as `config.json` is now up to date. */
async function removeAllBut(files: Files, kept: string | undefined): Promise<void> {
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

  let changes: Merge | undefined;
  const merged = await context.library.update(async (current) => {
    const isPublished = folder.ownChecksum === current.sync_base;
    if (isPublished && lastSeen === seenWith(current)) return current;
    // Yjs is evaluated only here, so that it costs nothing until there is something to merge.
    const { merge } = await import("./merge.ts");
    changes = await merge(files, current, userConfig, folder);
    if (!changes) return current;
    // They are saved first, so that a kill hides nothing.
    const { library, conflicts, notes } = changes;
    const all = conflicts > 0 ? [noteOf(describeConflicts(conflicts)), ...notes] : notes;
    if (all.length > 0) await context.syncNotes.update((saved) => withNotes(saved, all));
    return library;
  });
  if (changes) await userConfig.changeTo(changes.config);
  await removeAllBut(files, merged.sync_base);

  if (folder.ownChecksum !== merged.sync_base) {
    const content = await files.readBytes(`${BASES}/${merged.sync_base}`);
    await files.write(`${folderPath}/${deviceFileName(device)}`, content);
  }

  // A config that has changed since it was read, if only by this merge, needs another look.
  const isSettled = isSame(portable, (await readUserConfig(config)).portable);
  const seen = isSettled ? seenWith(merged) : undefined;
  if (seen !== lastSeen) await context.remember({ sync_fingerprint: seen });

  const { received = 0, conflicts = 0, notes = [] } = changes ?? {};
  const { devices, warnings } = folder;
  return { received, conflicts, devices, warnings, notes: notes.map(({ message }) => message) };
}
