import type { App, Item } from "@tabext/sdk";
import { fold } from "../text.ts";
import { characterMask, pairMask, type Sieve } from "./sieve.ts";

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
  /** Its items are always there, so what they give does not depend on timing. */
  loadsAtStart: boolean;
}

/** The texts that an item is found by. */
export interface SearchFields {
  key: string;
  label: string;
  /** The abbreviation, the description and the keywords. */
  rest: string;
}

/** An item in the index. Its own fields are folded, for matching in any case. */
export interface Entry extends SearchFields, Sieve {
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
  const fields = searchFields(item);
  const key = fold(fields.key);
  const label = fold(fields.label);
  const rest = fold(fields.rest);
  const keyCharacters = characterMask(key);
  const labelCharacters = characterMask(label);
  return {
    characters: keyCharacters | labelCharacters | characterMask(rest),
    keyCharacters,
    labelCharacters,
    keyInitial: characterMask(key.charAt(0)),
    keyLength: key.length,
    keyPairs: pairMask(key),
    labelPairs: pairMask(label),
    restPairs: pairMask(rest),
    key,
    label,
    rest,
    item,
    source,
  };
}

export function fitsApp(item: Pick<Item, "apps">, app: App | undefined): boolean {
  if (item.apps === undefined) return true;
  const names = [app?.id.toLowerCase(), app?.name.toLowerCase()];
  return item.apps.some((name) => name !== "" && names.includes(name.toLowerCase()));
}

/** The items of one source. It is filled page by page, and replaced as a whole. */
export class ItemIndex {
  readonly entries: Entry[] = [];
  readonly withAbbreviation: Entry[] = [];
  readonly forSomeApps: Entry[] = [];
  /** Few items have a priority, and only those can hide or be hidden. */
  hasPriorities = false;
  #byKey: Map<string, Entry[]> | undefined;

  add(items: readonly Item[], source: SourceInfo): this {
    return this.addEntries(items.map((item) => createEntry(item, source)));
  }

  addEntries(entries: readonly Entry[]): this {
    for (const entry of entries) {
      const { item } = entry;
      this.entries.push(entry);
      if (item.abbreviation) this.withAbbreviation.push(entry);
      if (item.apps) this.forSomeApps.push(entry);
      if (item.priority) this.hasPriorities = true;
    }
    this.#byKey = undefined;
    return this;
  }

  /** Made on first use, since most scanned sources are only ever searched. */
  byKey(): ReadonlyMap<string, readonly Entry[]> {
    this.#byKey ??= groupBy(this.entries, (entry) => entry.item.key);
    return this.#byKey;
  }

  withKey(key: string): readonly Entry[] {
    return this.byKey().get(key) ?? [];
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
