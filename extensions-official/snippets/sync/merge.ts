import type { Files, JsonObject } from "@tabext/sdk";
import { addressOf, fromRecords, toRecords } from "../config/config-records.ts";
import { NEW_CONFIG } from "../config/defaults.ts";
import type { UserConfig } from "../config/portable-config.ts";
import { removedSnippets, withDeletedCopies } from "../config/removed-snippets.ts";
import { readCategory, readLibrarySnippet } from "../library/library-format.ts";
import type { Library } from "../library/library.ts";
import { type Difference, recordsById, withDifferences } from "../library/records.ts";
import { isSame } from "../storage/json.ts";
import { Replica } from "./replica.ts";
import { BASES, readStateFile, writeStateFile } from "./state-file.ts";
import type { FolderContents } from "./sync-folder.ts";

export interface Merge {
  library: Library;
  received: readonly Difference[];
}

/** A new device must not press the examples of its `config.json` on the others. */
async function writeFirstConfig(
  replica: Replica,
  config: ReadonlyMap<string, JsonObject>,
  folder: FolderContents,
): Promise<void> {
  const examples = toRecords(NEW_CONFIG);
  const isExample = ([id, record]: [string, JsonObject]): boolean =>
    isSame(record, examples.get(id));
  if (folder.isInUse) {
    await replica.write("config", new Map([...config].filter((entry) => !isExample(entry))));
    return;
  }
  // The others' files may be yet to come. Dated before all else, an example displaces nothing.
  await replica.write("config", new Map([...config].filter(isExample)), 0);
  await replica.write("config", config);
}

async function readWhole(files: Files, path: string): Promise<Uint8Array | undefined> {
  const file = await readStateFile(files, path);
  return file.status === "whole" ? file.state : undefined;
}

/**
 * Whatever differs from the base is this device's edit. So the library names its base, and the
 * two change in the library's one write, which comes last. After a crash before it, what had
 * arrived is taken for an edit that equals the other device's, and nothing is undone.
 */
export async function merge(
  files: Files,
  library: Library,
  userConfig: UserConfig,
  folder: FolderContents,
): Promise<Merge> {
  const replica = new Replica(await readWhole(files, `${BASES}/${library.sync_base ?? "none"}`));
  const config = toRecords(userConfig.portable);
  // The device that lacks them makes the copies, which reach the others along with the removal.
  const removed = userConfig.exists ? removedSnippets(await replica.read("config"), config) : [];
  const ownSnippets = withDeletedCopies(library.snippets, removed, new Date());
  const snippets = recordsById(ownSnippets);
  const categories = recordsById(library.categories);

  await replica.write("snippets", snippets);
  await replica.write("categories", categories);
  if (userConfig.exists) {
    if (replica.isNew) await writeFirstConfig(replica, config, folder);
    else await replica.write("config", config);
  }

  for (const [checksum, path] of folder.states) {
    const isKnown = !replica.isNew && checksum === library.sync_base;
    const state = isKnown ? undefined : await readWhole(files, path);
    if (state) replica.merge(state);
  }
  if (!replica.isNew && !replica.hasChanged && userConfig.exists) return { library, received: [] };

  const inSnippets = await replica.differencesFrom("snippets", snippets);
  const inCategories = await replica.differencesFrom("categories", categories);
  const inConfig = await replica.differencesFrom("config", config);
  const base = await writeStateFile(files, BASES, replica.encode());
  for (const { id, after } of inConfig) {
    if (after) config.set(id, after);
    else config.delete(id);
  }
  await userConfig.changeTo(fromRecords(config));

  return {
    library: {
      sync_base: base,
      categories: withDifferences(library.categories, inCategories, readCategory),
      snippets: withDifferences(ownSnippets, inSnippets, readLibrarySnippet),
    },
    received: [
      ...inSnippets,
      ...inCategories,
      ...inConfig.filter(({ id }) => addressOf(id)[0] !== "app"),
    ],
  };
}
