import type { Item } from "@tabext/sdk";
import type { ConfigSnippet } from "../config/read-config.ts";
import { type Category, isLive, type Library, type LibrarySnippet } from "../library/library.ts";
import { turnover } from "../library/records.ts";
import { fromItem, type Snippet } from "../snippet/snippet.ts";
import { isSame } from "../storage/json.ts";

/** A snippet of any source, as the editor lists it. */
export interface Entry {
  id: string;
  /** The library's come as they are stored, with their id and category. */
  snippet: Snippet;
  /** Its title, folded for sorting. */
  order: string;
  /** Where a change is saved. Any other snippet is read-only. */
  home: "library" | "config" | undefined;
  /** The title of its source, unless that is the library. */
  origin: string | undefined;
  category?: Category | undefined;
  place?: ConfigSnippet | undefined;
  deletedAt?: string | undefined;
}

/** A library's entries, in the order of their titles. */
export interface LibraryEntries {
  library: Library;
  entries: readonly Entry[];
}

export const titleOf = ({ label, key }: Snippet): string => label ?? key;

/** Much quicker than a collator, which would take seconds over a large import. */
const orderOf = (snippet: Snippet): string => titleOf(snippet).normalize("NFD").toLowerCase();

export function byTitle(left: Entry, right: Entry): number {
  if (left.order !== right.order) return left.order < right.order ? -1 : 1;
  return left.id < right.id ? -1 : 1;
}

function libraryEntry(snippet: LibrarySnippet, category: Category | undefined): Entry {
  // Another device may have deleted the category of a snippet that this one still uses.
  const isShown = category && (isLive(category) || !isLive(snippet));
  return {
    id: snippet.id,
    snippet,
    order: orderOf(snippet),
    home: "library",
    origin: undefined,
    category: isShown ? category : undefined,
    deletedAt: snippet.deleted_at,
  };
}

/** Keeps what it can of `previous`, which is in order already and so sorts in one pass. */
export function libraryEntries(library: Library, previous?: LibraryEntries): LibraryEntries {
  const base = isSame(previous?.library.categories, library.categories) ? previous : undefined;
  const { removed, added } = turnover(base?.library.snippets ?? [], library.snippets);
  const gone: ReadonlySet<Snippet> = removed;
  const kept = base?.entries.filter(({ snippet }) => !gone.has(snippet)) ?? [];
  const categories = new Map(library.categories.map((category) => [category.id, category]));
  const fresh = added.map((each) => libraryEntry(each, categories.get(each.category ?? "")));
  return { library, entries: kept.concat(fresh).sort(byTitle) };
}

/** Such an id stays while entries around it come and go. */
function withIds(entries: readonly Omit<Entry, "id" | "order">[]): Entry[] {
  const repeats = new Map<string, number>();
  return entries.map((entry) => {
    const name = [entry.origin, entry.place?.apps?.[0], entry.snippet.key].join("/");
    const repeat = repeats.get(name) ?? 0;
    repeats.set(name, repeat + 1);
    return { ...entry, id: `${name}/${repeat}`, order: orderOf(entry.snippet) };
  });
}

export function configEntries(places: readonly ConfigSnippet[]): Entry[] {
  return withIds(
    places.map((place) => {
      const { snippet, layer } = place;
      if (layer === "project") return { snippet, place, home: undefined, origin: "This project" };
      return { snippet, place, home: "config", origin: "config.json" };
    }),
  );
}

export function itemEntries(items: readonly (Item & { sourceTitle: string })[]): Entry[] {
  return withIds(
    items.map((item) => ({ snippet: fromItem(item), home: undefined, origin: item.sourceTitle })),
  );
}
