import type { JsonObject } from "@tabext/sdk";
import { addressOf, idAt } from "../config/config-records.ts";
import type { Difference, Records } from "../library/records.ts";
import { conflictCopy, contentFingerprint } from "../snippet/conflict-copy.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isSame } from "../storage/json.ts";
import { inBatches } from "../storage/pacing.ts";
import { mergeRevisions } from "./merge-revisions.ts";
import { bornAt, type Revision } from "./revisions.ts";

export const COLLECTIONS = ["snippets", "categories", "config"] as const;
export type Collection = (typeof COLLECTIONS)[number];

/** A revision as it is stored: its record's id and its author, and then its JSON. */
export type Stored = readonly [key: string, json: string];

export const revisionIn = ([, json]: Stored): Revision => JSON.parse(json);

function asCopy(collection: Collection, id: string, loser: Revision): [string, Revision] {
  const record = conflictCopy(loser.record);
  const revision = { record, time: loser.time };
  if (collection !== "config") return [fingerprint(id + contentFingerprint(record)), revision];
  const address = addressOf(id);
  address[1] = record.key;
  if (address[0] === "snippet") address[2] = 0;
  return [idAt(...address), revision];
}

/** One collection of the shared state at one moment. It makes each record when it is asked for. */
export class SharedView implements Records {
  readonly #collection: Collection;
  readonly #stored = new Map<string, readonly Stored[]>();
  /** The id of each conflict copy, and of the record from whose revisions it follows. */
  readonly #copies = new Map<string, string>();

  private constructor(collection: Collection) {
    this.#collection = collection;
  }

  static async of(collection: Collection, all: Iterable<Stored>): Promise<SharedView> {
    const view = new SharedView(collection);
    const contested = new Set<string>();
    for await (const batch of inBatches(all)) {
      for (const stored of batch) {
        const id = stored[0].slice(0, stored[0].lastIndexOf(" "));
        const others = view.#stored.get(id);
        if (others) contested.add(id);
        const byKey = (left: Stored, right: Stored): number => (left[0] < right[0] ? -1 : 1);
        view.#stored.set(id, others ? [...others, stored].sort(byKey) : [stored]);
      }
    }
    for await (const ids of inBatches(contested)) {
      for (const id of ids) {
        for (const copy of view.mergedFrom(id).keys()) if (copy !== id) view.#copies.set(copy, id);
      }
    }
    return view;
  }

  /** Those of conflict copies are not among them. */
  storedIds(): Iterable<string> {
    return this.#stored.keys();
  }

  storedOf(id: string): readonly Stored[] {
    return this.#stored.get(id) ?? [];
  }

  /** What the revisions of one record merge into: that record, and its conflict copies. */
  mergedFrom(id: string, more: readonly Revision[] = []): Map<string, Revision> {
    const [merged, ...losers] = mergeRevisions([...this.storedOf(id).map(revisionIn), ...more]);
    const copies = losers.map((loser) => asCopy(this.#collection, id, loser));
    // A copy that some device has made a record of its own is no longer derived from here.
    const derived = copies.filter(([copy]) => !this.#stored.has(copy));
    return new Map(merged ? [[id, merged], ...derived] : []);
  }

  revisionOf(id: string): Revision | undefined {
    return this.mergedFrom(this.#copies.get(id) ?? id).get(id);
  }

  placeOf(id: string): number {
    const revision = this.revisionOf(id);
    return revision ? (revision.place ?? bornAt(revision)) : Infinity;
  }

  *keys(): Generator<string> {
    yield* this.#stored.keys();
    yield* this.#copies.keys();
  }

  get(id: string): JsonObject | undefined {
    return this.revisionOf(id)?.record;
  }

  /** What must change in `records` for them to be the shared ones. */
  async differencesFrom(records: Records): Promise<Difference[]> {
    const found: Difference[] = [];
    for await (const ids of inBatches(new Set([...this.keys(), ...records.keys()]))) {
      for (const id of ids) {
        const [before, after] = [records.get(id), this.get(id)];
        if (!isSame(before, after)) found.push({ id, before, after });
      }
    }
    return found;
  }
}
