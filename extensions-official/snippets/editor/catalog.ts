import type { Item } from "@tabext/sdk";
import { BUILT_IN_ITEMS } from "../config/defaults.ts";
import { type ConfigSnippet, readConfig } from "../config/read-config.ts";
import type { Context } from "../context.ts";
import { type Category, isLive, type Library, type LibrarySnippet } from "../library/library.ts";
import { daysLeft } from "../library/recently-deleted.ts";
import { fromItem, type Snippet } from "../snippet/snippet.ts";

/** A snippet of any source, as the editor lists it. */
export interface Entry {
  id: string;
  snippet: Snippet;
  /** Where a change is saved. Any other snippet is read-only. */
  home: "library" | "config" | undefined;
  /** The title of its source, unless that is the library. */
  origin: string | undefined;
  category?: Category | undefined;
  place?: ConfigSnippet | undefined;
  deletedAt?: string | undefined;
}

export interface Contents {
  library: Library;
  /** In the order of their titles. */
  live: readonly Entry[];
  /** Newest first. */
  deleted: readonly Entry[];
}

export const titleOf = ({ label, key }: Snippet): string => label ?? key;

/** A save changes one snippet, so the others keep their entries, and with them their search texts. */
const knownEntries = new WeakMap<LibrarySnippet, Entry>();

function libraryEntry(stored: LibrarySnippet, category: Category | undefined): Entry {
  const known = knownEntries.get(stored);
  if (known && known.category === category) return known;
  const { id, category: _categoryId, deleted_at: deletedAt, ...snippet } = stored;
  const entry: Entry = { id, snippet, home: "library", origin: undefined, category, deletedAt };
  knownEntries.set(stored, entry);
  return entry;
}

function libraryEntries(library: Library): Entry[] {
  const categories = new Map(library.categories.map((category) => [category.id, category]));
  return library.snippets.map((stored) => {
    const category = categories.get(stored.category ?? "");
    // Another device may have deleted the category of a snippet that this one still uses.
    const isShown = category && (isLive(category) || !isLive(stored));
    return libraryEntry(stored, isShown ? category : undefined);
  });
}

/** Such an id stays while entries around it come and go. */
function withIds(entries: readonly Omit<Entry, "id">[]): Entry[] {
  const repeats = new Map<string, number>();
  return entries.map((entry) => {
    const name = [entry.origin, entry.place?.apps?.[0], entry.snippet.key].join("/");
    const repeat = repeats.get(name) ?? 0;
    repeats.set(name, repeat + 1);
    return { ...entry, id: `${name}/${repeat}` };
  });
}

function configEntry(place: ConfigSnippet): Omit<Entry, "id"> {
  const { snippet, layer } = place;
  if (layer === "project") return { snippet, place, home: undefined, origin: "This project" };
  return { snippet, place, home: "config", origin: "config.json" };
}

function itemEntry(item: Item, origin: string): Omit<Entry, "id"> {
  return { snippet: fromItem(item), home: undefined, origin };
}

function byTitle(entries: readonly Entry[]): Entry[] {
  // Much quicker than a collator, which would take seconds over a large import.
  const fold = (title: string): string => title.normalize("NFD").toLowerCase();
  return entries
    .map((entry) => ({ entry, order: fold(titleOf(entry.snippet)) }))
    .sort((left, right) => Number(left.order > right.order) - Number(left.order < right.order))
    .map(({ entry }) => entry);
}

/** Every snippet that the editor shows. Each part is read when first needed, and then kept. */
export class Catalog {
  readonly #context: Context;
  #contents: Promise<Contents> | undefined;
  #others: Promise<Entry[]> | undefined;

  constructor(context: Context) {
    this.#context = context;
    context.library.onChange(() => this.forgetOwn());
    context.tabext.config.onChange(() => this.forgetOwn());
  }

  forgetOwn(): void {
    this.#contents = undefined;
  }

  /** Other extensions announce no changes, so theirs are read again when a page opens. */
  forgetAll(): void {
    this.#contents = undefined;
    this.#others = undefined;
  }

  async contents(): Promise<Contents> {
    try {
      return await (this.#contents ??= this.#read());
    } catch (error) {
      this.forgetAll();
      throw error;
    }
  }

  async find(id: string | undefined): Promise<Entry | undefined> {
    const { live, deleted } = await this.contents();
    return live.find((entry) => entry.id === id) ?? deleted.find((entry) => entry.id === id);
  }

  /** Numbers a key that a snippet has already. */
  async freeKey(key: string): Promise<string> {
    const { live } = await this.contents();
    const taken = new Set(live.map(({ snippet }) => snippet.key));
    let candidate = key;
    for (let number = 2; taken.has(candidate); number++) candidate = `${key}-${number}`;
    return candidate;
  }

  async #read(): Promise<Contents> {
    const library = await this.#context.library.read();
    const own = libraryEntries(library);
    const now = new Date();
    const others = [
      ...(await this.#readConfig()),
      ...(await (this.#others ??= this.#readOthers())),
    ];
    const deleted = own.filter(({ deletedAt }) => deletedAt && daysLeft(deletedAt, now) > 0);
    const timeOf = ({ deletedAt = "" }: Entry): number => Date.parse(deletedAt);
    return {
      library,
      live: byTitle([...own.filter(({ deletedAt }) => !deletedAt), ...others]),
      deleted: deleted.sort((left, right) => timeOf(right) - timeOf(left)),
    };
  }

  async #readConfig(): Promise<Entry[]> {
    const { config } = this.#context.tabext;
    const keys = ["snippets", "app_snippets"] as const;
    const readings = await Promise.all(
      keys.map(async (key) => readConfig(key, await config.get(key))),
    );
    return withIds(readings.flatMap(({ snippets }) => snippets.map(configEntry)));
  }

  async #readOthers(): Promise<Entry[]> {
    const { sources } = this.#context.tabext;
    const items = await sources.list();
    return withIds([
      ...BUILT_IN_ITEMS.map((item) => itemEntry(item, "Built in")),
      ...items.map((item) => itemEntry(item, item.sourceTitle)),
    ]);
  }
}
