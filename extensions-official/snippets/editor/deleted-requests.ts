import type { Context } from "../context.ts";
import {
  eraseDeleted,
  type Ids,
  restoreDeleted,
  withMembers,
} from "../library/recently-deleted.ts";
import type { Catalog, Contents } from "./catalog.ts";
import { clashesOfArrivals } from "./clashes.ts";
import { type Listed, listShelf, type Row, toRow } from "./listing.ts";

const MOST_NAMED = 1000;

/** Items of Recently Deleted. Only those count that the search lists. */
export type Choice = { query: string; ids: string[] };

export type Erasure = {
  ids: string[];
  /** The first of them. */
  rows: Row[];
};

export type Restored = {
  clashCount: number;
  /** The first of them. */
  clashes: string[];
};

export type DeletedRequests = {
  unlisted(choice: Choice): Promise<string[]>;
  /** All that erasing a choice would take, with the snippets of its categories. */
  erasure(choice: Choice): Promise<Erasure>;
  erase(ids: string[]): Promise<void>;
  restore(choice: Choice): Promise<Restored>;
};

const listDeleted = (contents: Contents, query: string): readonly Listed[] =>
  listShelf(contents, { kind: "deleted" }, query);

function listedOf(contents: Contents, { query, ids }: Choice): Ids {
  const listed = new Set(listDeleted(contents, query).map(({ id }) => id));
  return new Set(ids.filter((id) => listed.has(id)));
}

export function deletedRequests(
  { library }: Context,
  catalog: Catalog,
  readTrigger: () => Promise<string>,
): DeletedRequests {
  return {
    async unlisted(choice) {
      const listed = listedOf(await catalog.contents(), choice);
      return choice.ids.filter((id) => !listed.has(id));
    },
    async erasure(choice) {
      const contents = await catalog.contents();
      const ids = withMembers(contents.library, listedOf(contents, choice));
      const erased = listDeleted(contents, "").filter(({ id }) => ids.has(id));
      const rows = erased.slice(0, MOST_NAMED).map((each) => toRow(contents, each));
      return { ids: erased.map(({ id }) => id), rows };
    },
    async erase(ids) {
      await library.update((current) => eraseDeleted(current, new Set(ids)));
    },
    async restore(choice) {
      const contents = await catalog.contents();
      const ids = listedOf(contents, choice);
      await library.update((current) => restoreDeleted(current, ids));
      const { live } = await catalog.contents();
      const arrivals = withMembers(contents.library, ids);
      const clashes = clashesOfArrivals(arrivals, live, await readTrigger());
      return { clashCount: clashes.length, clashes: clashes.slice(0, MOST_NAMED) };
    },
  };
}
