import type { Json } from "@tabext/sdk";
import { addressOf } from "../config/config-records.ts";
import type { Difference } from "../library/records.ts";
import { contentFingerprint } from "../snippet/conflict-copy.ts";
import { fieldNamed } from "../snippet/read-snippet.ts";
import { isList } from "../storage/json.ts";
import { inBatches } from "../storage/pacing.ts";
import type { OwnState } from "./own-state.ts";
import { areAlike, changedParts, entryNameOf, isContent, partsOf } from "./parts.ts";
import { BEFORE_JOINING, bornAt, hasSeenPart, isFirst, type Revision } from "./revisions.ts";
import type { Collection, SharedView } from "./shared-view.ts";

/** A value of this device that has given way to one whose author never saw it. */
export type Replaced = {
  collection: Collection;
  id: string;
  part: string;
  was: Json | undefined;
  now: Json | undefined;
};

/** Texts get conflict copies, deleted things can be restored, and lists merge. */
function canBeLost(part: string, own: Revision, merged: Revision): boolean {
  const [value, mergedValue] = [own.record["value"], merged.record["value"]];
  if (entryNameOf(part) !== undefined) return areAlike(value, mergedValue) && !isList(value);
  if (part === "value") return !areAlike(value, mergedValue);
  return part !== "deleted_at" && !isContent(part);
}

/** `isContested` says that the record has revisions side by side, or that this device is joining. */
function wasSeen(part: string, own: Revision, merged: Revision, isContested: boolean): boolean {
  // With no edit, the value differs because one record was made twice: apart, or after its removal.
  if (merged.edited?.[part] === undefined) return !isContested || bornAt(own) === bornAt(merged);
  return hasSeenPart(merged, own, part) ?? !(isContested && isFirst(own));
}

function replacedIn(
  view: SharedView,
  id: string,
  own: Revision,
): Pick<Replaced, "part" | "was" | "now">[] {
  const [merged, ...copies] = view.mergedFrom(id).values();
  if (!merged) return [];
  const text = contentFingerprint(own.record);
  const copy = copies.find(({ record }) => contentFingerprint(record) === text)?.record;
  const isContested = own.time === BEFORE_JOINING || view.storedOf(id).length > 1;
  const [was, now] = [partsOf(own.record), partsOf(merged.record)];

  function isGone(part: string): boolean {
    if (copy) return was[part] !== undefined && copy[fieldNamed(part) ?? part] === undefined;
    // A new entry only adds, but a new field such as `apps` changes what a snippet does.
    return was[part] !== undefined || entryNameOf(part) === undefined;
  }

  return changedParts(own.record, merged.record)
    .filter((part) => isGone(part) && canBeLost(part, own, merged))
    .filter((part) => !wasSeen(part, own, merged, isContested))
    .map((part) => ({ part, was: was[part], now: now[part] }));
}

export async function findReplaced(
  collection: Collection,
  view: SharedView,
  differences: readonly Difference[],
  { revisionOf }: OwnState,
): Promise<Replaced[]> {
  const found: Replaced[] = [];
  for await (const batch of inBatches(differences)) {
    for (const { id, before, after } of batch) {
      const own = before && after && revisionOf(collection, id);
      if (own)
        found.push(...replacedIn(view, id, own).map((each) => ({ collection, id, ...each })));
    }
  }
  return found;
}

/** Settings that stood at their defaults here, until a device joined that had set them. */
export function findReplacedDefaults(
  view: SharedView,
  differences: readonly Difference[],
): Replaced[] {
  return differences.flatMap(({ id, before, after }): Replaced[] => {
    const [kind] = addressOf(id);
    // An empty list or object is the default of a setting, so one that has entries only adds.
    const isSetting =
      kind === "key" || (kind === "setting" && typeof after?.["value"] !== "object");
    if (before || !isSetting || !view.revisionOf(id)?.joined) return [];
    return [{ collection: "config", id, part: "value", was: undefined, now: after?.["value"] }];
  });
}
