// A category's id follows from its first name, so ids and names can disagree between devices.
import type { JsonObject } from "@tabext/sdk";
import { type Category, isLive, type Library, withEntry } from "../library/library.ts";
import { fingerprint } from "../storage/fingerprint.ts";

const nameOf = (category: JsonObject): string => String(category["name"]).toLowerCase();

export function hasAnotherName(own: Category, shared: JsonObject | undefined): boolean {
  return shared !== undefined && nameOf(own) !== nameOf(shared);
}

/** Gives a category that shares only its id with a stranger's another id, and takes `members` along. */
export function setApart(library: Library, own: Category, members: ReadonlySet<string>): Library {
  const id = fingerprint(own.id + nameOf(own));
  return {
    ...library,
    categories: withEntry(library.categories, { ...own, id }),
    snippets: library.snippets.map((each) =>
      members.has(each.id) ? { ...each, category: id } : each,
    ),
  };
}

/** Makes one of the categories that have one name. Every device keeps the same one. */
export function withoutTwins(library: Library): Library {
  const keptByName = new Map<string, string>();
  const successors = new Map<string | undefined, string>();
  const inOrder = library.categories.filter(isLive).sort((a, b) => (a.id < b.id ? -1 : 1));
  for (const category of inOrder) {
    const kept = keptByName.get(nameOf(category));
    if (kept === undefined) keptByName.set(nameOf(category), category.id);
    else successors.set(category.id, kept);
  }
  if (successors.size === 0) return library;
  return {
    ...library,
    categories: library.categories.filter(({ id }) => !successors.has(id)),
    snippets: library.snippets.map((each) =>
      successors.has(each.category) ? { ...each, category: successors.get(each.category) } : each,
    ),
  };
}
