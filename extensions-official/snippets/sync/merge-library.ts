import { readCategory, readLibrarySnippet } from "../library/library-format.ts";
import { isLive, type Library } from "../library/library.ts";
import { withDeletionsSeen } from "../library/recently-deleted.ts";
import { type Difference, recordsById, withDifferences } from "../library/records.ts";
import { setApart, withoutTwins } from "./categories.ts";
import { withNamesakesInOrder } from "./namesakes.ts";
import type { OwnState } from "./own-state.ts";
import { findReplaced, type Replaced } from "./replaced.ts";
import type { Replica } from "./replica.ts";

export interface LibraryMerge {
  library: Library;
  received: readonly Difference[];
  replaced: readonly Replaced[];
}

/** Gives the categories of this device back that another's name has taken over with their id. */
function withStrangersApart(
  merged: Library,
  replaced: readonly Replaced[],
  own: OwnState,
  isOwnAlone: (snippetId: string) => boolean,
): { library: Library; replaced: Replaced[] } {
  let library = merged;
  const apart = new Set<string>();
  for (const { id } of replaced.filter(({ part }) => part === "name")) {
    const category = own.library.categories.find((each) => each.id === id);
    const wasRenamedHere = own.revisionOf("categories", id)?.edited?.["name"] !== undefined;
    if (!category || !isLive(category) || wasRenamedHere) continue;
    const members = own.library.snippets.filter((each) => each.category === id);
    const alone = new Set(members.map((each) => each.id).filter(isOwnAlone));
    if (alone.size === 0 && members.length > 0) continue;
    library = setApart(library, category, alone);
    apart.add(id);
  }
  return { library, replaced: replaced.filter(({ id }) => !apart.has(id)) };
}

/** Makes the library what the replica says, and mends in both what merging has left crooked. */
export async function mergeLibrary(
  replica: Replica,
  own: OwnState,
  isOwnAlone: (snippetId: string) => boolean,
): Promise<LibraryMerge> {
  async function receive(
    collection: "snippets" | "categories",
  ): Promise<{ differences: Difference[]; replaced: Replaced[] }> {
    const view = await replica.view(collection);
    const differences = await view.differencesFrom(recordsById(own.library[collection]));
    return { differences, replaced: await findReplaced(collection, view, differences, own) };
  }

  const [inSnippets, inCategories] = [await receive("snippets"), await receive("categories")];
  const merged = {
    ...own.library,
    categories: withDifferences(own.library.categories, inCategories.differences, readCategory),
    snippets: withDifferences(own.library.snippets, inSnippets.differences, readLibrarySnippet),
  };
  const apart = withStrangersApart(merged, inCategories.replaced, own, isOwnAlone);
  const mended = withoutTwins(apart.library);
  if (mended !== merged) {
    await replica.write("categories", recordsById(mended.categories));
    await replica.write("snippets", recordsById(mended.snippets));
  }

  const view = await replica.view("snippets");
  const snippets = withNamesakesInOrder(mended.snippets, (id) => view.placeOf(id));
  const received = [...inSnippets.differences, ...inCategories.differences];
  return {
    // The dates of deletions that arrive are those of other clocks.
    library: withDeletionsSeen(own.library, { ...mended, snippets }, new Date()),
    received,
    replaced: [...inSnippets.replaced, ...apart.replaced],
  };
}
