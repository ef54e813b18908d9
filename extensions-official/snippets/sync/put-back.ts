import { type Config, type JsonObject, TabextError } from "@tabext/sdk";
import { syncedRecords, withSyncedChanges } from "../config/config-records.ts";
import { readUserConfig } from "../config/portable-config.ts";
import type { Context } from "../context.ts";
import { readCategory, readLibrarySnippet } from "../library/library-format.ts";
import type { Library } from "../library/library.ts";
import { type Difference, type Records, recordsById, withDifferences } from "../library/records.ts";
import { counted } from "../wording.ts";
import type { Note } from "./notes.ts";
import { withPart } from "./parts.ts";
import type { Replaced } from "./replaced.ts";

/** Those whose record is gone are added to `gone`. Of two values for one part, the older holds. */
function undoing(records: Records, all: readonly Replaced[], gone: Set<Replaced>): Difference[] {
  const changed = new Map<string, JsonObject | undefined>();
  for (const replaced of all) {
    const { id, part, was } = replaced;
    const isSetting = part === "value";
    const record = changed.get(id) ?? records.get(id) ?? (isSetting ? {} : undefined);
    if (!record) gone.add(replaced);
    else changed.set(id, isSetting && was === undefined ? undefined : withPart(record, part, was));
  }
  return [...changed].map(([id, after]) => ({ id, before: records.get(id), after }));
}

function inLibrary(library: Library, all: readonly Replaced[], gone: Set<Replaced>): Library {
  const changesTo = (name: "snippets" | "categories"): Difference[] => {
    const own = all.filter(({ collection }) => collection === name);
    return undoing(recordsById(library[name]), own, gone);
  };
  return {
    ...library,
    categories: withDifferences(library.categories, changesTo("categories"), readCategory),
    snippets: withDifferences(library.snippets, changesTo("snippets"), readLibrarySnippet),
  };
}

async function inConfig(
  config: Config,
  all: readonly Replaced[],
  gone: Set<Replaced>,
): Promise<void> {
  const { portable, changeTo } = await readUserConfig(config);
  const records = syncedRecords(portable);
  await changeTo(withSyncedChanges(portable, records, undoing(records, all, gone)));
}

export async function dismissNotes({ syncNotes }: Context, ids: readonly string[]): Promise<void> {
  const dismissed = new Set(ids);
  await syncNotes.update(({ notes }) => ({ notes: notes.filter(({ id }) => !dismissed.has(id)) }));
}

/** It is an edit like any other, and so reaches every device. */
export async function putBack(context: Context, ids: readonly string[]): Promise<void> {
  const chosen = new Set(ids);
  const notes = (await context.syncNotes.read()).notes.filter(({ id }) => chosen.has(id));
  const all = notes.flatMap(({ replaced }) => replaced ?? []);
  const ofConfig = all.filter(({ collection }) => collection === "config");
  const gone = new Set<Replaced>();
  if (ofConfig.length > 0) await inConfig(context.tabext.config, ofConfig, gone);
  if (all.length > ofConfig.length) {
    await context.library.update((library) => inLibrary(library, all, gone));
  }

  const isDone = ({ replaced }: Note): boolean => replaced !== undefined && !gone.has(replaced);
  await dismissNotes(
    context,
    notes.filter(isDone).map(({ id }) => id),
  );
  if (gone.size === 0) return;
  const values = counted(gone.size, "value belongs", "values belong");
  throw new TabextError("not-found", `${values} to something that has been removed since.`);
}
