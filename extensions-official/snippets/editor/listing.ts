import { type Category, isLive } from "../library/library.ts";
import { daysLeft } from "../library/recently-deleted.ts";
import { counted, excerpt } from "../wording.ts";
import type { Contents } from "./catalog.ts";
import { type Entry, titleOf } from "./entries.ts";
import { search } from "./search.ts";

/** A part of the list that the sidebar can choose. */
export type Shelf =
  | { kind: "all" | "deleted" }
  | { kind: "category"; id: string }
  | { kind: "origin"; title: string };

export type Row = {
  id: string;
  title: string;
  excerpt: string;
  key?: string | undefined;
  abbreviation?: string | undefined;
  color?: string | undefined;
  readOnly?: boolean | undefined;
  isCategory?: boolean | undefined;
  daysLeft?: number | undefined;
};

export type Shelves = {
  total: number;
  deleted: number;
  categories: (Category & { count: number })[];
  origins: { title: string; count: number; readOnly: boolean }[];
};

export type Listed = Entry | Category;

const EXCERPT_LENGTH = 80;

function deletedCategories({ library }: Contents): Category[] {
  const now = new Date();
  return library.categories.filter(
    ({ deleted_at }) => deleted_at && daysLeft(library, deleted_at, now) > 0,
  );
}

function liveOn(shelf: Shelf, live: readonly Entry[]): readonly Entry[] {
  if (shelf.kind === "category") return live.filter(({ category }) => category?.id === shelf.id);
  if (shelf.kind === "origin") return live.filter(({ origin }) => origin === shelf.title);
  return live;
}

export function listShelf(contents: Contents, shelf: Shelf, query: string): readonly Listed[] {
  const { live, deleted } = contents;
  if (shelf.kind === "deleted") {
    const matches = ({ name }: Category): boolean =>
      name.toLowerCase().includes(query.toLowerCase());
    return [...deletedCategories(contents).filter(matches), ...search(deleted, query)];
  }
  return search(liveOn(shelf, live), query);
}

export function toRow(contents: Contents, listed: Listed): Row {
  const left = (deletedAt?: string): number | undefined =>
    deletedAt === undefined ? undefined : daysLeft(contents.library, deletedAt, new Date());
  if (!("snippet" in listed)) {
    const { id, name, color, deleted_at } = listed;
    const count = contents.deleted.filter(
      (entry) => entry.category?.id === id && entry.deletedAt === deleted_at,
    ).length;
    const summary = `Category with ${counted(count, "snippet")}`;
    return {
      id,
      title: name,
      excerpt: summary,
      color,
      isCategory: true,
      daysLeft: left(deleted_at),
    };
  }
  const { id, snippet, category, home, deletedAt } = listed;
  return {
    id,
    title: excerpt(titleOf(snippet), EXCERPT_LENGTH),
    excerpt: excerpt(snippet.expand ?? snippet.url ?? "", EXCERPT_LENGTH),
    key: snippet.key,
    abbreviation: snippet.abbreviation,
    color: category?.color,
    readOnly: home === undefined,
    daysLeft: left(deletedAt),
  };
}

export function countShelves(contents: Contents): Shelves {
  const inCategory = new Map<string, number>();
  const origins = new Map<string, Shelves["origins"][number]>();
  for (const { category, origin, home } of contents.live) {
    if (category) inCategory.set(category.id, (inCategory.get(category.id) ?? 0) + 1);
    if (origin === undefined) continue;
    const count = (origins.get(origin)?.count ?? 0) + 1;
    origins.set(origin, { title: origin, count, readOnly: home === undefined });
  }
  return {
    total: contents.live.length,
    deleted: contents.deleted.length + deletedCategories(contents).length,
    categories: contents.library.categories
      .filter(isLive)
      .map((category) => ({ ...category, count: inCategory.get(category.id) ?? 0 }))
      .sort((left, right) => left.name.localeCompare(right.name)),
    origins: [...origins.values()].sort(
      (left, right) =>
        Number(left.readOnly) - Number(right.readOnly) || left.title.localeCompare(right.title),
    ),
  };
}
