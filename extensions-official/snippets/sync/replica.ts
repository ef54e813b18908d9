import type { JsonObject } from "@tabext/sdk";
import * as Y from "yjs";
import { addressOf, idAt } from "../config/config-records.ts";
import type { Difference, Records } from "../library/records.ts";
import { conflictCopy, contentFingerprint } from "../snippet/conflict-copy.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isSame } from "../storage/json.ts";
import { inBatches } from "../storage/pacing.ts";
import { mergeRevisions, revise, type Revision } from "./revisions.ts";

export type Collection = "snippets" | "categories" | "config";

/** The revisions of one record, and the records that they merge into. */
interface Group {
  keys: string[];
  merged: Map<string, Revision>;
}

function asCopy(collection: Collection, id: string, loser: Revision): [string, Revision] {
  const record = conflictCopy(loser.record);
  const revision = { record, time: loser.time };
  if (collection !== "config") return [fingerprint(id + contentFingerprint(record)), revision];
  const address = addressOf(id);
  address[1] = record.key;
  if (address[0] === "snippet") address[2] = 0;
  return [idAt(...address), revision];
}

/**
 * This device's copy of what all devices share: one Yjs map for each collection.
 *
 * A revision's key is its record's id and its author. An edit deletes the revisions that it saw
 * and adds one, so Yjs keeps edits that were made apart, where one shared key would drop one.
 */
export class Replica {
  /** It was made from no saved state. */
  readonly isNew: boolean;
  readonly #doc = new Y.Doc();
  #hasChanged = false;

  constructor(saved?: Uint8Array) {
    this.isNew = saved === undefined;
    if (saved) Y.applyUpdate(this.#doc, saved);
    this.#doc.on("afterTransaction", ({ deleteSet, beforeState, afterState }) => {
      const hasGrown = [...afterState].some(([client, clock]) => beforeState.get(client) !== clock);
      this.#hasChanged ||= hasGrown || deleteSet.clients.size > 0;
    });
  }

  /** It differs from the state that it was made from. */
  get hasChanged(): boolean {
    return this.#hasChanged;
  }

  /** Takes in another device's state. Order and repeats make no difference. */
  merge(state: Uint8Array): void {
    Y.applyUpdate(this.#doc, state);
  }

  encode(): Uint8Array {
    return Y.encodeStateAsUpdate(this.#doc);
  }

  /** The merged records, all at once, so it is not for a collection as large as the library. */
  async read(collection: Collection): Promise<Map<string, JsonObject>> {
    const all = await this.differencesFrom(collection, new Map());
    return new Map(all.flatMap(({ id, after }) => (after ? [[id, after]] : [])));
  }

  /** What must change in `records` for them to be the merged ones. */
  async differencesFrom(collection: Collection, records: Records): Promise<Difference[]> {
    const found: Difference[] = [];
    const unseen = new Set(records.keys());
    for await (const groups of inBatches(this.#groups(collection))) {
      for (const [id, { record: after }] of groups.flatMap(({ merged }) => [...merged])) {
        unseen.delete(id);
        const before = records.get(id);
        if (!isSame(before, after)) found.push({ id, before, after });
      }
    }
    for (const id of unseen) found.push({ id, before: records.get(id), after: undefined });
    return found;
  }

  /** Notes, as this device's edits, every way in which `records` differ from the merged ones. */
  async write(collection: Collection, records: Records, now = Date.now()): Promise<void> {
    const map = this.#doc.getMap<string>(collection);
    const unseen = new Set(records.keys());

    const add = (id: string, previous?: Revision): void => {
      const record = records.get(id);
      if (!record) return;
      map.set(`${id} ${this.#doc.clientID}`, JSON.stringify(revise(previous, record, now)));
    };

    function update({ keys, merged }: Group): void {
      for (const id of merged.keys()) unseen.delete(id);
      if ([...merged].every(([id, { record }]) => isSame(record, records.get(id)))) return;
      for (const key of keys) map.delete(key);
      for (const [id, previous] of merged) add(id, previous);
    }

    for await (const groups of inBatches(this.#groups(collection))) {
      this.#doc.transact(() => groups.forEach(update));
    }
    for await (const ids of inBatches(unseen)) {
      this.#doc.transact(() => ids.forEach((id) => add(id)));
    }
  }

  *#groups(collection: Collection): Generator<Group> {
    const map = this.#doc.getMap<string>(collection);
    const keysById = new Map<string, string[]>();
    for (const key of map.keys()) {
      const id = key.slice(0, key.lastIndexOf(" "));
      keysById.set(id, [...(keysById.get(id) ?? []), key]);
    }
    for (const [id, keys] of keysById) {
      const revisions = keys.sort().map((key): Revision => JSON.parse(map.get(key) ?? ""));
      const entries = mergeRevisions(revisions).map((revision, index): [string, Revision] =>
        index === 0 ? [id, revision] : asCopy(collection, id, revision),
      );
      // A copy that some device has made a record of its own is no longer derived from here.
      const own = entries.filter(([entryId]) => entryId === id || !keysById.has(entryId));
      yield { keys, merged: new Map(own) };
    }
  }
}
