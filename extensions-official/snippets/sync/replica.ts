import type { JsonObject } from "@tabext/sdk";
import * as Y from "yjs";
import type { Records } from "../library/records.ts";
import { isSame } from "../storage/json.ts";
import { inBatches } from "../storage/pacing.ts";
import { byPrecedence, isFirst, revise, type Revision } from "./revisions.ts";
import { type Collection, COLLECTIONS, revisionIn, SharedView } from "./shared-view.ts";

const recordsIn = (merged: ReadonlyMap<string, Revision>): JsonObject =>
  Object.fromEntries([...merged].map(([id, { record }]) => [id, record]));

/**
 * This device's copy of what all devices share: one Yjs map for each collection.
 *
 * A revision's key is its record's id and its author. An edit deletes the revisions that it saw
 * and adds one, so Yjs keeps edits that were made apart, where one shared key would drop one.
 */
export class Replica {
  /** It was made from no saved state. */
  readonly isNew: boolean;
  readonly isOfFormat1: boolean;
  readonly #doc = new Y.Doc();
  readonly #views = new Map<Collection, SharedView>();
  #hasChanged = false;

  constructor(saved?: { state: Uint8Array; version: number }) {
    this.isNew = saved === undefined;
    this.isOfFormat1 = saved?.version === 1;
    if (saved) Y.applyUpdate(this.#doc, saved.state);
    this.#doc.on("afterTransaction", ({ deleteSet, beforeState, afterState }) => {
      const hasGrown = [...afterState].some(([client, clock]) => beforeState.get(client) !== clock);
      this.#hasChanged ||= hasGrown || deleteSet.clients.size > 0;
    });
    for (const name of COLLECTIONS) this.#doc.getMap(name).observe(() => this.#views.delete(name));
  }

  /** It differs from the state that it was made from. */
  get hasChanged(): boolean {
    return this.#hasChanged;
  }

  /** Takes in another device's state. Order and repeats make no difference. */
  merge(state: Uint8Array): void {
    // Yjs unpacks all of an update before it skips what it has, which would double its memory.
    const isEmpty = this.#doc.store.clients.size === 0;
    const news = isEmpty ? state : Y.diffUpdate(state, Y.encodeStateVector(this.#doc));
    Y.applyUpdate(this.#doc, news);
  }

  encode(): Uint8Array {
    // Encoding takes three times the size of its result.
    this.#views.clear();
    return Y.encodeStateAsUpdate(this.#doc);
  }

  async view(collection: Collection): Promise<SharedView> {
    const entries = this.#doc.getMap<string>(collection).entries();
    const view = this.#views.get(collection) ?? (await SharedView.of(collection, entries));
    this.#views.set(collection, view);
    return view;
  }

  /** Notes, as this device's edits, how `records` differ from the shared ones, and new `places`. */
  async write(
    collection: Collection,
    records: Records,
    places?: ReadonlyMap<string, number>,
  ): Promise<void> {
    const view = await this.view(collection);
    const map = this.#doc.getMap<string>(collection);
    const added = new Set(records.keys());
    const now = Date.now();
    let latest = now;

    await this.#inTransactions(view.storedIds(), (storedId) => {
      const merged = [...view.mergedFrom(storedId)];
      for (const [id, { time }] of merged) {
        added.delete(id);
        latest = Math.max(latest, time);
      }
      const isAsBefore = ([id, { record }]: [string, Revision]): boolean =>
        !places?.has(id) && isSame(record, records.get(id));
      if (merged.every(isAsBefore)) return;
      for (const [key] of view.storedOf(storedId)) map.delete(key);
      for (const [id, previous] of merged) {
        const record = records.get(id);
        const place = places?.get(id) ?? previous.place;
        if (record) this.#put(collection, id, { ...revise(previous, record, now), place });
      }
    });
    // Each is born after the one before, which gives all devices one order.
    await this.#inTransactions(added, (id) => {
      const record = records.get(id);
      if (record) this.#put(collection, id, { record, time: ++latest });
    });
  }

  /** Adds what a joining device has, and replaces nothing. What would add nothing is left out. */
  async bring(collection: Collection, records: Records): Promise<void> {
    const view = await this.view(collection);
    let latest = Date.now();
    await this.#inTransactions(view.storedIds(), (id) => {
      for (const stored of view.storedOf(id)) latest = Math.max(latest, revisionIn(stored).time);
    });
    await this.#inTransactions(records.keys(), (id) => {
      const record = records.get(id);
      if (!record || isSame(record, view.get(id))) return;
      const revision = { record, time: ++latest, joined: true };
      const [without, beside] = [view.mergedFrom(id), view.mergedFrom(id, [revision])];
      if (!isSame(recordsIn(without), recordsIn(beside))) this.#put(collection, id, revision);
    });
  }

  /** Adds a revision whose author has not seen the others of its record. */
  addBeside(collection: Collection, id: string, revision: Revision): void {
    this.#put(collection, id, revision, "+");
  }

  /** Devices that join before they see each other each bring their own copy of an equal record. */
  async dropRepeats(collection: Collection): Promise<void> {
    const view = await this.view(collection);
    const map = this.#doc.getMap<string>(collection);
    await this.#inTransactions(view.storedIds(), (id) => {
      if (view.storedOf(id).length < 2) return;
      const revisions = view.storedOf(id).map((each) => ({ key: each[0], ...revisionIn(each) }));
      const firsts = revisions.filter(isFirst).sort(byPrecedence);
      for (const each of firsts) {
        if (firsts.find(({ record }) => isSame(record, each.record)) !== each) map.delete(each.key);
      }
    });
  }

  #put(collection: Collection, id: string, revision: Revision, mark = ""): void {
    const key = `${id} ${this.#doc.clientID}${mark}`;
    this.#doc.getMap<string>(collection).set(key, JSON.stringify(revision));
  }

  async #inTransactions(ids: Iterable<string>, work: (id: string) => void): Promise<void> {
    for await (const batch of inBatches(ids)) this.#doc.transact(() => batch.forEach(work));
  }
}
