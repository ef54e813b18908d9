// Format 1 merged by other rules. What those left on a device is no edit of its user's.
import type { JsonObject } from "@tabext/sdk";
import type { Records } from "../library/records.ts";
import { contentFingerprint } from "../snippet/conflict-copy.ts";
import { isSame } from "../storage/json.ts";
import { isContent } from "./parts.ts";
import { hasSeenText, isOutdated, type Revision } from "./revisions.ts";
import { revisionIn, type SharedView } from "./shared-view.ts";

function mergedInFormat1(revisions: readonly Revision[]): JsonObject | undefined {
  const all = revisions.toSorted((left, right) => right.time - left.time);
  const winner = all.find((each) => !isOutdated(each, all));
  if (!winner) return undefined;
  const record = { ...winner.record };
  const edited = { ...winner.edited };
  for (const other of all) {
    for (const [field, time] of Object.entries(other.edited ?? {})) {
      if (isContent(field) || time <= (edited[field] ?? 0)) continue;
      record[field] = other.record[field];
      edited[field] = time;
    }
  }
  const isDeleted = all.some((each) => each.record["deleted_at"] && hasSeenText(each, winner));
  return isDeleted ? record : { ...record, deleted_at: undefined };
}

/** Gives each record that is still as format 1 merged it in the form that it merges to now. */
export function asMergedNow(records: Records, view: SharedView): Records {
  function get(id: string): JsonObject | undefined {
    const [own, stored] = [records.get(id), view.storedOf(id)];
    if (!own || stored.length < 2) return own;
    const merged = view.get(id) ?? own;
    const isSameText = contentFingerprint(own) === contentFingerprint(merged);
    return isSameText && isSame(own, mergedInFormat1(stored.map(revisionIn))) ? merged : own;
  }
  return { keys: () => records.keys(), get };
}
