import type { CommandResult, JsonObject } from "@tabext/sdk";
import { addressOf, toRecords } from "../config/config-records.ts";
import { readUserConfig } from "../config/portable-config.ts";
import type { Context } from "../context.ts";
import { isLive, type Library } from "../library/library.ts";
import { type Difference, differences, recordsById } from "../library/records.ts";
import { counted, excerpt } from "../wording.ts";
import { DEFAULT_FOLDER, writeTimestamped } from "./back-up.ts";
import { type Backup, readBackup } from "./backup-file.ts";

const LISTED_CHANGES = 40;

type Change = { verb: "Add" | "Change" | "Remove"; what: string };

const NOUNS = { key: "setting", setting: "setting", app: "app", snippet: "snippet" };

/**
 * What the backup lacks, or has as deleted, goes to Recently Deleted or stays there. Its days count
 * from when it left this library: by the backup's date, they may be over already.
 */
function restoredLibrary(current: Library, saved: Library, now: Date): Library {
  function restore<Entry extends { id: string; deleted_at?: string | undefined }>(
    entries: readonly Entry[],
    savedEntries: readonly Entry[],
  ): Entry[] {
    const deletionDates = new Map(
      entries.map(({ id, deleted_at = now.toISOString() }) => [id, deleted_at]),
    );
    const asDeleted = (entry: Entry): Entry => ({
      ...entry,
      deleted_at: deletionDates.get(entry.id) ?? entry.deleted_at,
    });
    const savedIds = new Set(savedEntries.map(({ id }) => id));
    const restored = savedEntries.map((entry) => (isLive(entry) ? entry : asDeleted(entry)));
    const others = entries.filter(({ id }) => !savedIds.has(id)).map(asDeleted);
    return [...restored, ...others];
  }
  const categories = restore(current.categories, saved.categories);
  return { ...current, categories, snippets: restore(current.snippets, saved.snippets) };
}

function verbOf({ before, after }: Difference): Change["verb"] {
  if (before && after) return "Change";
  return after ? "Add" : "Remove";
}

function libraryChange(noun: string, difference: Difference): Change {
  const { before, after } = difference;
  const isShown = (record?: JsonObject): boolean => record !== undefined && !record["deleted_at"];
  const what = `${noun} "${excerpt(String(after?.["key"] ?? after?.["name"]), 60)}"`;
  if (isShown(after)) return { verb: isShown(before) ? "Change" : "Add", what };
  if (isShown(before)) return { verb: "Remove", what: `${what} (to Recently Deleted)` };
  return { verb: verbOf(difference), what: `${what} (in Recently Deleted)` };
}

function configChange(difference: Difference): Change {
  const [kind, name] = addressOf(difference.id);
  return { verb: verbOf(difference), what: `${NOUNS[kind]} "${excerpt(name, 60)}" (config.json)` };
}

function changesBetween(current: Backup, saved: Backup): Change[] {
  const restored = restoredLibrary(current.library, saved.library, new Date());
  const inLibrary = (list: "snippets" | "categories", noun: string): Change[] =>
    differences(recordsById(current.library[list]), recordsById(restored[list])).map((each) =>
      libraryChange(noun, each),
    );
  const inConfig =
    current.config && saved.config
      ? differences(toRecords(current.config), toRecords(saved.config)).map(configChange)
      : [];
  return [...inConfig, ...inLibrary("categories", "category"), ...inLibrary("snippets", "snippet")];
}

function listChanges(changes: readonly Change[]): string[] {
  const lines = changes.slice(0, LISTED_CHANGES).map(({ verb, what }) => `${verb} ${what}`);
  const rest = changes.length - lines.length;
  return rest > 0 ? [...lines, `… and ${counted(rest, "more change")}`] : lines;
}

/** Shows what would change, asks, backs up the present state, and then restores. */
export async function restore(context: Context, given?: string): Promise<CommandResult> {
  const { tabext, library } = context;
  const request = { title: "Choose a backup", type: "file", access: "read" } as const;
  const path = given ?? (await tabext.files.choose(request));
  if (path === undefined) return {};
  const saved = await readBackup(tabext.files, path);
  const readCurrent = async (): Promise<Backup> => ({
    library: await library.read(),
    config: saved.config && (await readUserConfig(tabext.config)).portable,
  });

  const changes = changesBetween(await readCurrent(), saved);
  const count = (verb: Change["verb"]): number => changes.filter((it) => it.verb === verb).length;
  const value = { added: count("Add"), changed: count("Change"), removed: count("Remove") };
  if (changes.length === 0) return { message: "Everything is already as in the backup.", value };

  const { confirmed } = await tabext.ui.confirm({
    title: "Restore this backup?",
    message: `${value.added} to add, ${value.changed} to change, ${value.removed} to remove.`,
    details: listChanges(changes),
    confirm: "Restore",
  });
  if (!confirmed) return { message: "Nothing was restored.", value, failed: true };

  const undo = await writeTimestamped(
    tabext,
    DEFAULT_FOLDER,
    await readCurrent(),
    "before-restore",
  );
  await library.update((current) => restoredLibrary(current, saved.library, new Date()));
  if (saved.config) await (await readUserConfig(tabext.config)).changeTo(saved.config);
  const summary = `${value.added} added, ${value.changed} changed, ${value.removed} removed`;
  return {
    message: `Restored: ${summary}. To undo it, restore ${undo}`,
    value: { ...value, undo },
  };
}
