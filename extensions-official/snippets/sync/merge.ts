import type { Files } from "@tabext/sdk";
import { addressOf, syncedRecords, withSyncedChanges } from "../config/config-records.ts";
import type { PortableConfig, UserConfig } from "../config/portable-config.ts";
import { isLive, type Library } from "../library/library.ts";
import { readSnippet } from "../snippet/read-snippet.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { findBehind, type JournalEntry, writeJournal } from "./config-journal.ts";
import { countConflicts, describeNamesakes, describeReplaced } from "./describe.ts";
import { mergeLibrary } from "./merge-library.ts";
import { newNamesakes } from "./namesakes.ts";
import type { Note } from "./notes.ts";
import { join, lastSeenConfig, writeOwnEdits } from "./own-state.ts";
import { withKnownRepeats } from "./repeats.ts";
import { findReplaced, findReplacedDefaults } from "./replaced.ts";
import { Replica } from "./replica.ts";
import { COLLECTIONS } from "./shared-view.ts";
import { BASES, readStateFile, writeStateFile } from "./state-file.ts";
import type { FolderContents } from "./sync-folder.ts";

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

async function openReplica(files: Files, base: string): Promise<Replica> {
  const saved = await readStateFile(files, `${BASES}/${base}`);
  return new Replica(saved.status === "whole" ? saved : undefined);
}

async function mergeFile(files: Files, replica: Replica, path: string): Promise<void> {
  const file = await readStateFile(files, path);
  if (file.status === "whole") replica.merge(file.state);
}

async function workOut(
  files: Files,
  library: Library,
  { exists, portable }: UserConfig,
  folder: FolderContents,
): Promise<(Merge & { replica: Replica; journal: JournalEntry[] }) | undefined> {
  const lastBase = library.sync_base ?? "none";
  const replica = await openReplica(files, lastBase);
  const isJoining = replica.isNew;
  const [inFile, savedConfig] = [syncedRecords(portable), await replica.view("config")];
  const behind = await findBehind(files, lastBase, withKnownRepeats(inFile, savedConfig));
  const records = withKnownRepeats(inFile, lastSeenConfig(savedConfig, behind));
  const edited = isJoining
    ? undefined
    : await writeOwnEdits(replica, library, exists ? records : undefined, behind);

  const withoutOthers = await replica.view("snippets");
  for (const [checksum, path] of folder.states) {
    if (isJoining || checksum !== lastBase) await mergeFile(files, replica, path);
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
  const journal = inConfig.map(({ id, after }) => ({
    id,
    was: own.revisionOf("config", id),
    becomes: after,
  }));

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
    replica,
    journal,
    library: inLibrary.library,
    config,
    received: received.length,
    conflicts: countConflicts(received, isJoining ? [] : before),
    notes: [
      ...describeReplaced(replaced, inLibrary.library),
      ...newNamesakes(before, after).map(describeNamesakes),
    ],
  };
}

/**
 * Works out the next state of this device, and saves it as a new base. Nothing has changed until
 * the library, which names its base, is saved. Gives nothing if there is nothing to change.
 *
 * A full library fills most of the sandbox's memory. So each step is a function of its own, and
 * what it held is free again when the next begins.
 */
export async function merge(
  files: Files,
  library: Library,
  userConfig: UserConfig,
  folder: FolderContents,
): Promise<Merge | undefined> {
  const next = await workOut(files, library, userConfig, folder);
  if (!next) return undefined;
  const { replica, journal, ...changes } = next;
  const base = await writeStateFile(files, BASES, replica.encode());
  await writeJournal(files, base, journal);
  return { ...changes, library: { ...changes.library, sync_base: base } };
}
