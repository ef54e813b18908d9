import type { JsonObject } from "@tabext/sdk";
import { isSame } from "../storage/json.ts";

/** Things that change one by one, each under an id that means the same on every device. */
export interface Records {
  keys(): Iterable<string>;
  get(id: string): JsonObject | undefined;
}

type Identified = JsonObject & { id: string };

/** Makes each record when it is asked for, since a copy of a large library would not fit. */
export function recordsById(entries: readonly Identified[]): Records {
  const byId = new Map<string, Identified>();
  for (const entry of entries) byId.set(entry.id, entry);
  return {
    keys: () => byId.keys(),
    get(id) {
      const entry = byId.get(id);
      return entry && { ...entry, id: undefined };
    },
  };
}

export interface Difference {
  id: string;
  /** Absent for a record that is added. */
  before: JsonObject | undefined;
  /** Absent for a record that is removed. */
  after: JsonObject | undefined;
}

export function differences(from: Records, to: Records): Difference[] {
  const found: Difference[] = [];
  for (const id of new Set([...to.keys(), ...from.keys()])) {
    const [before, after] = [from.get(id), to.get(id)];
    if (!isSame(before, after)) found.push({ id, before, after });
  }
  return found;
}

/** Applies differences to a list, whose order stays. */
export function withDifferences<Entry extends Identified>(
  entries: readonly Entry[],
  changes: readonly Difference[],
  read: (entry: JsonObject) => Entry | undefined,
): readonly Entry[] {
  if (changes.length === 0) return entries;
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  for (const { id, after } of changes) {
    const entry = after && read({ ...after, id });
    if (entry) byId.set(id, entry);
    else byId.delete(id);
  }
  return [...byId.values()];
}

/** Compares by identity, which suits the library: an edit makes a new object of what it changes. */
export function turnover<Value>(
  before: readonly Value[],
  after: readonly Value[],
): { removed: ReadonlySet<Value>; added: readonly Value[] } {
  // Most edits leave both ends of a long list alone, and skipping those needs no set.
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

  const removed = new Set(before.slice(head, before.length - tail));
  const added: Value[] = [];
  for (const value of after.slice(head, after.length - tail)) {
    if (!removed.delete(value)) added.push(value);
  }
  return { removed, added };
}
