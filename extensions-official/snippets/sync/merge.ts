import type { Files } from "@tabext/sdk";
import { addressOf } from "../config/config-records.ts";
import type { PortableConfig, UserConfig } from "../config/portable-config.ts";
import { isLive, type Library } from "../library/library.ts";
import { readSnippet } from "../snippet/read-snippet.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { findBehind, writeJournal } from "./config-journal.ts";
import { countConflicts, describeNamesakes, describeReplaced } from "./describe.ts";
import { mergeLibrary } from "./merge-library.ts";
import { newNamesakes } from "./namesakes.ts";
import type { Note } from "./notes.ts";
import { join, lastSeenConfig, writeOwnEdits } from "./own-state.ts";
import { findReplaced, findReplacedDefaults } from "./replaced.ts";
import { withKnownRepeats } from "./repeats.ts";
import { Replica } from "./replica.ts";
import { COLLECTIONS } from "./shared-view.ts";
import { BASES, readStateFile, writeStateFile } from "./state-file.ts";
import type { FolderContents } from "./sync-folder.ts";
import { syncedRecords, withSyncedChanges } from "./synced-config.ts";

export interface Merge {
  library: Library;
  /** What `config.json` is to hold, once the library is saved. */
  config: PortableConfig;
  /** How many snippets, categories and settings change on this device. */
  received: number;
  conflicts: number;
  notes: readonly Note[];
}

/** Those for one app are left out, as they are meant to stand in for others. */
function snippetsOf(library: Library, config: PortableConfig): Snippet[] {
  const inConfig = config.snippets.flatMap((entry) => readSnippet(entry) ?? []);
  return [...library.snippets.filter(isLive), ...inConfig];
}

/**
 * Works out the next state of this device, and saves it as a new base. Nothing has changed until
 * the library, which names its base, is saved. Gives nothing if there is nothing to change.
 */
export async function merge(
  files: Files,
  library: Library,
  { exists, portable }: UserConfig,
  folder: FolderContents,
): Promise<Merge | undefined> {
  const lastBase = library.sync_base ?? "none";
  const saved = await readStateFile(files, `${BASES}/${lastBase}`);
  const replica = new Replica(saved.status === "whole" ? saved : undefined);
  const isJoining = replica.isNew;
  const [inFile, savedConfig] = [syncedRecords(portable), await replica.view("config")];
  const behind = await findBehind(files, lastBase, withKnownRepeats(inFile, savedConfig));
  const records = withKnownRepeats(inFile, lastSeenConfig(savedConfig, behind));
  const edited = isJoining
    ? undefined
    : await writeOwnEdits(replica, library, exists ? records : undefined, behind);

  const withoutOthers = await replica.view("snippets");
  for (const [checksum, path] of folder.states) {
    if (!isJoining && checksum === lastBase) continue;
    const file = await readStateFile(files, path);
    if (file.status === "whole") replica.merge(file.state);
  }
  const isBaseCurrent = !isJoining && !replica.hasChanged && !replica.isOfFormat1;
  if (isBaseCurrent && exists && behind.size === 0) return undefined;
  const withOthers = await replica.view("snippets");
  const isOwnAlone = (id: string): boolean =>
    withOthers.storedOf(id).length === withoutOthers.storedOf(id).length;
  for (const collection of COLLECTIONS) await replica.dropRepeats(collection);
  const own = edited ?? (await join(replica, library, records, folder));

  const inLibrary = await mergeLibrary(replica, own, isOwnAlone);
  const shared = await replica.view("config");
  const inConfig = await shared.differencesFrom(records);
  const config = withSyncedChanges(portable, records, inConfig);
  const base = await writeStateFile(files, BASES, replica.encode());
  const journal = inConfig.map(({ id, after }) => ({
    id,
    was: own.revisionOf("config", id),
    becomes: after,
  }));
  await writeJournal(files, base, journal);

  const received = [
    ...inLibrary.received,
    ...inConfig.filter(({ id }) => addressOf(id)[0] !== "app"),
  ];
  const replaced = [
    ...(await findReplaced("config", shared, inConfig, own)),
    ...(!isJoining && exists ? findReplacedDefaults(shared, inConfig) : []),
    ...inLibrary.replaced,
  ];
  const [before, after] = [snippetsOf(library, portable), snippetsOf(inLibrary.library, config)];
  return {
    library: { ...inLibrary.library, sync_base: base },
    config,
    received: received.length,
    conflicts: countConflicts(received, isJoining ? [] : before),
    notes: [
      ...describeReplaced(replaced, inLibrary.library),
      ...newNamesakes(before, after).map(describeNamesakes),
    ],
  };
}
