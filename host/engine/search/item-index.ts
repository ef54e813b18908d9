import type { App, Item } from "@tabext/sdk";
import { fold } from "../text.ts";
import { hashOf, KeyTable } from "./key-table.ts";
import { SieveTable } from "./sieve-table.ts";
import type { SearchFields } from "./sieve.ts";
import { WordBlock } from "./word-index.ts";

/** A source as the engine knows it. */
export interface SourceInfo {
  /** `extension/id`. */
  id: string;
  extension: string;
  title: string;
  icon: string;
  category: string;
  order: number;
  scopedOnly: boolean;
  projectOnly?: boolean | undefined;
  badge?: string | undefined;
  /** Its items are always there, so what they give does not depend on timing. */
  loadsAtStart: boolean;
}

/** An item in the index. Its own fields are folded, for matching in any case. */
export interface Entry extends SearchFields {
  item: Item;
  source: SourceInfo;
  /** It answers one query, so its key may repeat what was typed. */
  isLive?: boolean;
}

const SEARCHED_LENGTH = 300;

export function searchFields(item: Item): SearchFields {
  const rest = [item.abbreviation, item.description, ...(item.keywords ?? [])];
  return {
    key: item.key,
    label: item.label === item.key ? "" : (item.label ?? "").slice(0, SEARCHED_LENGTH),
    rest: rest.filter(Boolean).join(" ").slice(0, SEARCHED_LENGTH),
  };
}

export function createEntry(item: Item, source: SourceInfo): Entry {
  const { key, label, rest } = searchFields(item);
  return { key: fold(key), label: fold(label), rest: fold(rest), item, source };
}

export function fitsApp(item: Pick<Item, "apps">, app: App | undefined): boolean {
  if (item.apps === undefined) return true;
  const names = [app?.id.toLowerCase(), app?.name.toLowerCase()];
  return item.apps.some((name) => name !== "" && names.includes(name.toLowerCase()));
}

/** The items of one source. It is filled page by page, and replaced as a whole. */
export class ItemIndex {
  readonly entries: Entry[] = [];
  /** In the order of the entries. */
  readonly sieves = new SieveTable();
  readonly withAbbreviation: Entry[] = [];
  readonly forSomeApps: Entry[] = [];
  readonly fromProject: Entry[] = [];
  /** Few items have a priority, and only those can hide or be hidden. */
  hasPriorities = false;
  readonly #keys = new KeyTable();
  readonly #wordBlocks: WordBlock<Entry>[] = [];

  add(items: readonly Item[], source: SourceInfo): this {
    for (const item of items) {
      const entry = createEntry(item, source);
      this.sieves.add(entry);
      this.#list(entry, hashOf(item.key));
    }
    return this;
  }

  /** Takes over one of another index's items, with the work that was done on it. */
  copy(other: ItemIndex, place: number): void {
    const entry = other.entries[place];
    if (entry === undefined) return;
    this.sieves.copy(other.sieves, place);
    this.#list(entry, other.#keys.hashAt(place));
  }

  withKey(key: string): Entry[] {
    const found: Entry[] = [];
    for (const place of this.#keys.placesOf(hashOf(key))) {
      const entry = this.entries[place];
      if (entry?.item.key === key) found.push(entry);
    }
    return found;
  }

  /** Each is made when it is first reached, so that loading costs no more for them. */
  *wordBlocks(): Generator<WordBlock<Entry>, void> {
    for (let number = 0, start = 0; start < this.entries.length; number++) {
      const block = (this.#wordBlocks[number] ??= new WordBlock(this.entries, start));
      start = block.end;
      yield block;
    }
  }

  #list(entry: Entry, keyHash: number): void {
    const { item } = entry;
    this.entries.push(entry);
    this.#keys.add(keyHash);
    if (item.abbreviation) this.withAbbreviation.push(entry);
    if (item.apps) this.forSomeApps.push(entry);
    if (item.fromProject) this.fromProject.push(entry);
    if (item.priority) this.hasPriorities = true;
  }
}

/** Node 20 has no `Map.groupBy`. */
export function groupBy<Value>(
  values: Iterable<Value>,
  keyOf: (value: Value) => string,
): Map<string, Value[]> {
  const groups = new Map<string, Value[]>();
  for (const value of values) {
    const key = keyOf(value);
    const group = groups.get(key);
    if (group) group.push(value);
    else groups.set(key, [value]);
  }
  return groups;
}
