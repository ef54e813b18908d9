import type { Files, JsonObject } from "@tabext/sdk";
import { addressOf, fromRecords, type Records, toRecords } from "../config/config-records.ts";
import { NEW_CONFIG } from "../config/defaults.ts";
import { readUserConfig } from "../config/portable-config.ts";
import type { Context } from "../context.ts";
import { readCategory, readLibrarySnippet } from "../library/library-format.ts";
import type { Library } from "../library/library.ts";
import { differences, recordsById } from "../library/records.ts";
import { isConflictCopy } from "../snippet/conflict-copy.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isSame } from "../storage/json.ts";
import { Replica } from "./replica.ts";
import { readStateFile, writeStateFile } from "./state-file.ts";
import { deviceFileName, type FolderContents, readFolder } from "./sync-folder.ts";

const BASES = "$DATA/sync";

export interface MergeOutcome {
  /** How many snippets, categories and settings changed on this device. */
  received: number;
  /** How many conflict copies are among them. */
  conflicts: number;
  devices: number;
  warnings: string[];
}

function entriesOf<Entry>(
  records: Records,
  read: (entry: JsonObject) => Entry | undefined,
): Entry[] {
  return [...records].flatMap(([id, record]) => read({ ...record, id }) ?? []);
}

/** A device that joins others must not press the examples of its new `config.json` on them. */
function withoutExamples(config: Records): Records {
  const examples = toRecords(NEW_CONFIG);
  return new Map([...config].filter(([id, record]) => !isSame(record, examples.get(id))));
}

async function readBase(files: Files, library: Library): Promise<Uint8Array | undefined> {
  if (library.sync_base === undefined) return undefined;
  const file = await readStateFile(files, `${BASES}/${library.sync_base}`);
  return file.status === "whole" ? file.state : undefined;
}

async function removeOtherBases(files: Files, kept: string): Promise<void> {
  for (const { name } of await files.list(BASES)) {
    if (name !== kept) await files.remove(`${BASES}/${name}`);
  }
}

/**
 * Whatever differs from the base is this device's edit. So the library names its base, and the
 * two change in the library's one write, which comes last. After a crash before it, what had
 * arrived is taken for an edit that equals the other device's, and nothing is undone.
 */
async function mergeInto(
  { tabext: { files, config } }: Context,
  library: Library,
  folder: FolderContents,
): Promise<{ library: Library; state: Uint8Array; received: number; conflicts: number }> {
  const base = await readBase(files, library);
  const userConfig = await readUserConfig(config);
  const local = {
    snippets: recordsById(library.snippets),
    categories: recordsById(library.categories),
    config: toRecords(userConfig.portable),
  };

  const replica = new Replica(base);
  const now = Date.now();
  const isJoining = !base && folder.states.size > 0;
  replica.write("snippets", local.snippets, now);
  replica.write("categories", local.categories, now);
  if (userConfig.exists) {
    replica.write("config", isJoining ? withoutExamples(local.config) : local.config, now);
  }
  for (const [checksum, state] of folder.states) {
    if (!base || checksum !== library.sync_base) replica.merge(state);
  }
  if (base && !replica.hasChanged && userConfig.exists) {
    return { library, state: base, received: 0, conflicts: 0 };
  }

  const merged = {
    snippets: replica.read("snippets"),
    categories: replica.read("categories"),
    config: replica.read("config"),
  };
  const changes = [
    ...differences(local.snippets, merged.snippets),
    ...differences(local.categories, merged.categories),
    ...differences(local.config, merged.config).filter(({ id }) => addressOf(id)[0] !== "app"),
  ];
  const copies = changes.filter(({ before, after }) => !before && isConflictCopy(after));

  const state = replica.encode();
  const baseName = fingerprint(state);
  await writeStateFile(files, `${BASES}/${baseName}`, state);
  await userConfig.changeTo(fromRecords(merged.config));
  return {
    library: {
      sync_base: baseName,
      categories: entriesOf(merged.categories, readCategory),
      snippets: entriesOf(merged.snippets, readLibrarySnippet),
    },
    state,
    received: changes.length,
    conflicts: copies.length,
  };
}

/** Merges the folder with this device, and then writes this device's file. */
export async function mergeOnce(
  context: Context,
  folderPath: string,
  device: string,
): Promise<MergeOutcome> {
  const { files } = context.tabext;
  const folder = await readFolder(files, folderPath, device);
  const outcome = { received: 0, conflicts: 0, devices: folder.devices, warnings: folder.warnings };
  let state: Uint8Array = new Uint8Array();

  const { sync_base: baseName = "" } = await context.library.update(async (library) => {
    const merge = await mergeInto(context, library, folder);
    state = merge.state;
    outcome.received = merge.received;
    outcome.conflicts = merge.conflicts;
    return merge.library;
  });

  if (folder.ownChecksum !== baseName) {
    await writeStateFile(files, `${folderPath}/${deviceFileName(device)}`, state);
  }
  await removeOtherBases(files, baseName);
  return outcome;
}
