import type { JsonObject } from "@tabext/sdk";
import { type Category, isLive, type Library, type LibrarySnippet } from "../library/library.ts";
import { daysLeft, withDeletionsSeen } from "../library/recently-deleted.ts";
import { isSame } from "../storage/json.ts";
import { quoted } from "../wording.ts";
import { type Change, orderChange, snippetSubject, withoutNames } from "./change.ts";

type Stored = Category | LibrarySnippet;

const byId = <Entry extends Stored>(entries: readonly Entry[]): Map<string, Entry> =>
  new Map(entries.map((entry) => [entry.id, entry]));

/**
 * What the backup lacks, or has as deleted, goes to Recently Deleted as it is now, or stays there.
 * Its days count from when it left this library: by the backup's date, they may be over already.
 */
export function restoredLibrary(current: Library, saved: Library, now: Date): Library {
  const asDeleted = <Entry extends Stored>(entry: Entry): Entry =>
    isLive(entry) ? { ...entry, deleted_at: now.toISOString() } : entry;

  function restore<Entry extends Stored>(
    entries: readonly Entry[],
    savedEntries: readonly Entry[],
  ): Entry[] {
    const others = byId(entries);
    const restored = savedEntries.map((entry) => {
      const present = others.get(entry.id);
      others.delete(entry.id);
      if (present && !isLive(entry)) return asDeleted(present);
      return present && isSame(present, entry) ? present : entry;
    });
    return restored.concat([...others.values()].map(asDeleted));
  }
  const categories = restore(current.categories, saved.categories);
  const snippets = restore(current.snippets, saved.snippets);
  // What has run out since the backup was made would be erased as soon as it is back.
  const hasTimeLeft = (date: string): boolean => daysLeft(current, date, now) > 0;
  return withDeletionsSeen(current, { ...current, categories, snippets }, now, hasTimeLeft);
}

function subjectOf(entry: Stored): string {
  return "key" in entry ? snippetSubject(entry.key, entry.label) : `category ${quoted(entry.name)}`;
}

function changeOf(
  before: Stored | undefined,
  after: Stored,
  shown: (entry: Stored) => JsonObject,
): Change {
  const wasLive = before !== undefined && isLive(before);
  if (before && isLive(after) && (wasLive || !isSame(shown(before), shown(after)))) {
    const [subject, place] = [subjectOf(before), wasLive ? undefined : "out of Recently Deleted"];
    return { verb: "Change", subject, place, before: shown(before), after: shown(after) };
  }
  const subject = subjectOf(after);
  const fields = withoutNames({ ...shown(after), name: undefined });
  if (wasLive) return { verb: "Remove", subject, place: "to Recently Deleted", before: fields };
  const place = isLive(after) ? undefined : "in Recently Deleted";
  return { verb: "Add", subject, place, after: fields };
}

function orderChanges(current: Library, restored: Library): Change[] {
  const [before, after] = [current, restored].map(({ snippets }) => byId(snippets.filter(isLive)));
  const isInBoth = ({ id }: LibrarySnippet): boolean => Boolean(before?.has(id) && after?.has(id));
  const [was, is] = [current.snippets.filter(isInBoth), restored.snippets.filter(isInBoth)];
  if (was.every(({ id }, index) => id === is[index]?.id)) return [];
  const keysOf = (snippets: LibrarySnippet[]): string[] => snippets.map(({ key }) => key);
  return [orderChange("the library's snippets", keysOf(was), keysOf(is))];
}

/** `restored` is what {@link restoredLibrary} has made of `current`. */
export function libraryChanges(current: Library, restored: Library): Change[] {
  const categories = byId([...restored.categories, ...current.categories]);

  function shown(entry: Stored): JsonObject {
    const category = "key" in entry ? categories.get(entry.category ?? "")?.name : undefined;
    return { ...entry, id: undefined, deleted_at: undefined, category };
  }

  const inLists = (["categories", "snippets"] as const).flatMap((list) => {
    const present = byId<Stored>(current[list]);
    return restored[list].flatMap((entry: Stored) => {
      const before = present.get(entry.id);
      return before === entry ? [] : [changeOf(before, entry, shown)];
    });
  });
  return inLists.concat(orderChanges(current, restored));
}
