import type { JsonObject } from "@tabext/sdk";
import * as Y from "yjs";
import { addressOf, idAt, type Records } from "../config/config-records.ts";
import { conflictCopy, contentFingerprint } from "../snippet/conflict-copy.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isSame } from "../storage/json.ts";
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
  readonly #doc = new Y.Doc();
  #hasChanged = false;

  constructor(saved?: Uint8Array) {
    if (saved) Y.applyUpdate(this.#doc, saved);
    this.#doc.on("afterTransaction", ({ changed, deleteSet, beforeState, afterState }) => {
      const hasGrown = [...afterState].some(([client, clock]) => beforeState.get(client) !== clock);
      this.#hasChanged ||= hasGrown || changed.size > 0 || deleteSet.clients.size > 0;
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

  read(collection: Collection): Records {
    const records = new Map<string, JsonObject>();
    for (const { merged } of this.#groups(collection)) {
      for (const [id, { record }] of merged) records.set(id, record);
    }
    return records;
  }

  /** Notes, as this device's edits, every way in which `records` differs from {@link read}. */
  write(collection: Collection, records: Records, now: number): void {
    const map = this.#doc.getMap<string>(collection);
    const unseen = new Set(records.keys());
    const add = (id: string, previous: Revision | undefined): void => {
      const record = records.get(id);
      if (!record) return;
      map.set(`${id} ${this.#doc.clientID}`, JSON.stringify(revise(previous, record, now)));
    };

    this.#doc.transact(() => {
      for (const { keys, merged } of this.#groups(collection)) {
        for (const id of merged.keys()) unseen.delete(id);
        if ([...merged].every(([id, { record }]) => isSame(record, records.get(id)))) continue;
        for (const key of keys) map.delete(key);
        for (const [id, previous] of merged) add(id, previous);
      }
      for (const id of unseen) add(id, undefined);
    });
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
