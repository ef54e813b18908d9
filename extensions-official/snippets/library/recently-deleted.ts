import {
  type Category,
  findCategory,
  isLive,
  type Library,
  type LibrarySnippet,
} from "./library.ts";

export const KEPT_DAYS = 30;
const DAY_MS = 86_400_000;

/** Ids of snippets and of categories. */
export type Ids = ReadonlySet<string>;

/** It is 1 on the last day, and 0 or less once the time is up, by this device's own clock. */
export function daysLeft(library: Library, deletedAt: string, now: Date): number {
  const since = library.deletions_seen?.[deletedAt] ?? deletedAt;
  const days = KEPT_DAYS + (Date.parse(since) - now.getTime()) / DAY_MS;
  return Math.min(Math.ceil(days), KEPT_DAYS);
}

/** Starts the 30 days now for each date that is new in `after`, unless it `isTrusted`. */
export function withDeletionsSeen(
  before: Library,
  after: Library,
  now: Date,
  isTrusted?: (date: string) => boolean,
): Library {
  const datesIn = ({ categories, snippets }: Library): Set<string> =>
    new Set([...categories, ...snippets].flatMap(({ deleted_at }) => deleted_at ?? []));
  const known = datesIn(before);
  const seen = [...datesIn(after)].flatMap((date) => {
    const since =
      known.has(date) || isTrusted?.(date) ? before.deletions_seen?.[date] : now.toISOString();
    return since === undefined || since === date ? [] : [[date, since]];
  });
  return { ...after, deletions_seen: seen.length > 0 ? Object.fromEntries(seen) : undefined };
}

/** The snippets that went to Recently Deleted along with their category. */
function deletedWith(library: Library, category: Category): LibrarySnippet[] {
  return library.snippets.filter(
    (snippet) => snippet.category === category.id && snippet.deleted_at === category.deleted_at,
  );
}

/** With the snippets that go along with the categories among them. */
export function withMembers(library: Library, ids: Ids): Ids {
  const members = library.categories
    .filter(({ id }) => ids.has(id))
    .flatMap((category) => deletedWith(library, category));
  return new Set([...ids, ...members.map(({ id }) => id)]);
}

function mark(library: Library, ids: Ids, deletedAt: string | undefined): Library {
  const marked = <Entry extends { id: string }>(entry: Entry): Entry =>
    ids.has(entry.id) ? { ...entry, deleted_at: deletedAt } : entry;
  const categories = library.categories.map(marked);
  return { ...library, categories, snippets: library.snippets.map(marked) };
}

/** A category takes its snippets along. */
export function moveToDeleted(library: Library, ids: Ids, now: Date): Library {
  return mark(library, withMembers(library, ids), now.toISOString());
}

/** For each category that would come back under a name that is taken, the one that has it. */
function namesakesOf(library: Library, returning: Ids): Map<string, string> {
  const live = library.categories.filter(isLive);
  const namesakes = new Map<string, string>();
  for (const category of library.categories) {
    if (isLive(category) || !returning.has(category.id)) continue;
    const namesake = findCategory(live, category.name);
    if (namesake) namesakes.set(category.id, namesake.id);
    else live.push({ ...category, deleted_at: undefined });
  }
  return namesakes;
}

/**
 * A category brings back the snippets that went with it, and a snippet its category. Where another
 * category has that name by now, the snippets join it.
 */
export function restoreDeleted(library: Library, ids: Ids): Library {
  const restored = new Set(withMembers(library, ids));
  for (const { id, category } of library.snippets) {
    if (category !== undefined && restored.has(id)) restored.add(category);
  }
  const namesakes = namesakesOf(library, restored);
  const snippets = library.snippets.map((snippet) => {
    const { id, category = "" } = snippet;
    const joins = namesakes.has(category) && (restored.has(id) || ids.has(category));
    return joins ? { ...snippet, category: namesakes.get(category) } : snippet;
  });
  // An old category stays in Recently Deleted only for the sake of snippets that are still there.
  const inUse = new Set(snippets.map(({ category }) => category));
  const categories = library.categories.filter(({ id }) => !namesakes.has(id) || inUse.has(id));
  for (const id of namesakes.keys()) restored.delete(id);
  return mark({ ...library, categories, snippets }, restored, undefined);
}

/** Erases for good. Only what is in Recently Deleted can be erased. */
export function eraseDeleted(library: Library, ids: Ids): Library {
  const erased = withMembers(library, ids);
  const stays = (entry: Category | LibrarySnippet): boolean =>
    isLive(entry) || !erased.has(entry.id);
  const categories = library.categories.filter(stays);
  return { ...library, categories, snippets: library.snippets.filter(stays) };
}

/** Gives the same library when nothing has run out. */
export function eraseExpired(library: Library, now: Date): Library {
  const expired = [...library.categories, ...library.snippets].filter(
    ({ deleted_at }) => deleted_at !== undefined && daysLeft(library, deleted_at, now) <= 0,
  );
  if (expired.length === 0) return library;
  return eraseDeleted(library, new Set(expired.map(({ id }) => id)));
}
