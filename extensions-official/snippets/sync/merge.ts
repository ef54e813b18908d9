import type { Files, JsonObject } from "@tabext/sdk";
import { addressOf, fromRecords, toRecords } from "../config/config-records.ts";
import { NEW_CONFIG } from "../config/defaults.ts";
import type { UserConfig } from "../config/portable-config.ts";
import { readCategory, readLibrarySnippet } from "../library/library-format.ts";
import type { Library } from "../library/library.ts";
import { type Difference, type Records, recordsById, withDifferences } from "../library/records.ts";
import { isSame } from "../storage/json.ts";
import { Replica } from "./replica.ts";
import { BASES, readStateFile, writeStateFile } from "./state-file.ts";
import type { FolderContents } from "./sync-folder.ts";

export interface Merge {
  library: Library;
  received: readonly Difference[];
}

/** A device that joins others must not press the examples of its new `config.json` on them. */
function withoutExamples(config: ReadonlyMap<string, JsonObject>): Records {
  const examples = toRecords(NEW_CONFIG);
  return new Map([...config].filter(([id, record]) => !isSame(record, examples.get(id))));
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
  const snippets = recordsById(library.snippets);
  const categories = recordsById(library.categories);
  const config = toRecords(userConfig.portable);

  await replica.write("snippets", snippets);
  await replica.write("categories", categories);
  const isJoining = replica.isNew && folder.states.size > 0;
  if (userConfig.exists)
    await replica.write("config", isJoining ? withoutExamples(config) : config);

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
      snippets: withDifferences(library.snippets, inSnippets, readLibrarySnippet),
    },
    received: [
      ...inSnippets,
      ...inCategories,
      ...inConfig.filter(({ id }) => addressOf(id)[0] !== "app"),
    ],
  };
}
