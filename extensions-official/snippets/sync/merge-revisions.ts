// Every function here takes the revisions of one record as `all`, in the order of their precedence.
import type { Json, JsonObject } from "@tabext/sdk";
import { contentFingerprint } from "../snippet/conflict-copy.ts";
import { isList } from "../storage/json.ts";
import { areAlike, entriesOf, entryNameOf, isContent, withPart } from "./parts.ts";
import {
  bornAt,
  byPrecedence,
  EXAMPLE_TIME,
  hasSeenPart,
  hasSeenText,
  isFirst,
  isOutdated,
  type Revision,
} from "./revisions.ts";

const DELETED = "deleted_at";

const isLive = ({ record }: Revision): boolean => record[DELETED] === undefined;

function lastEditor(all: readonly Revision[], part: string): Revision | undefined {
  const editedAt = ({ edited }: Revision): number => edited?.[part] ?? 0;
  return all.filter(editedAt).sort((left, right) => editedAt(right) - editedAt(left))[0];
}

/** One revision for each text that nobody has knowingly replaced. */
function standingTexts(all: readonly Revision[]): Revision[] {
  const texts = new Map<string, Revision>();
  for (const revision of all) {
    const text = contentFingerprint(revision.record);
    const givesWay = revision.time === EXAMPLE_TIME && texts.size > 0;
    if (!isOutdated(revision, all) && !givesWay && !texts.has(text)) texts.set(text, revision);
  }
  return [...texts.values()];
}

/** An edit takes away only what its author saw. */
function outlasts(holder: Revision, remover: Revision, part: string): boolean {
  return !(hasSeenPart(remover, holder, part) ?? !isFirst(holder));
}

/** A deletion spares a text that its author never saw, and a snippet that left its category. */
function deletionOf(text: Revision, all: readonly Revision[]): Json | undefined {
  const content = contentFingerprint(text.record);
  const holders = all.filter(({ record }) => contentFingerprint(record) === content);
  const liveFirst = [...holders.filter(isLive), ...holders];
  const last = lastEditor(liveFirst, DELETED) ?? liveFirst[0] ?? text;
  const movedAt = ({ edited }: Revision): number => edited?.["category"] ?? 0;
  const isWanted = all
    .filter((each) => isLive(each) && (holders.includes(each) || hasSeenText(text, each)))
    .some((each) => outlasts(each, last, DELETED) || movedAt(each) > movedAt(last));
  return isWanted ? undefined : last.record[DELETED];
}

/** A list or an object gets the entries of all. One goes only if its remover saw it there. */
function withAllEntries(record: JsonObject, all: readonly Revision[]): JsonObject {
  const { value } = record;
  const alike = all.filter((each) => areAlike(value, each.record["value"]));
  if (alike.length < 2) return record;
  const entries = new Map(alike.map((each) => [each, entriesOf(each.record["value"])]));

  function entryOf(part: string): Json | undefined {
    const editor = lastEditor(alike, part);
    const holders = editor
      ? [editor, ...alike.filter((each) => outlasts(each, editor, part))]
      : alike;
    return holders.map((each) => entries.get(each)?.[part]).find((entry) => entry !== undefined);
  }

  const parts = [...new Set([entriesOf(value), ...entries.values()].flatMap(Object.keys))];
  if (isList(value)) {
    return { ...record, value: parts.map(entryOf).filter((entry) => entry !== undefined) };
  }
  return parts.reduce((merged, part) => withPart(merged, part, entryOf(part)), record);
}

/** Gives `base` the latest value of each part beside its text. */
function withLatestParts(base: Revision, all: readonly Revision[]): Revision {
  const record: Record<string, Json | undefined> = { ...base.record };
  const edited = { ...base.edited };
  const overwritten = { ...base.overwritten };
  for (const part of new Set(all.flatMap((each) => Object.keys(each.edited ?? {})))) {
    const editor = lastEditor(all, part);
    const time = editor?.edited?.[part];
    if (!editor || time === undefined || isContent(part)) continue;
    edited[part] = time;
    const seen = editor.overwritten?.[part];
    if (seen) overwritten[part] = seen;
    if (part !== DELETED && entryNameOf(part) === undefined) record[part] = editor.record[part];
  }
  return { ...base, record: withAllEntries(record, all), edited, overwritten };
}

/**
 * Merges the revisions of one record, which every device passes in the same order.
 * The first of the result is the record. The rest hold the texts that lost against it.
 */
export function mergeRevisions(revisions: readonly Revision[]): Revision[] {
  if (revisions.length === 1) return [...revisions];
  const all = revisions.toSorted(byPrecedence);
  const texts = standingTexts(all).map((text) => ({
    ...text,
    record: { ...text.record, [DELETED]: deletionOf(text, all) },
  }));
  const [winner, ...losers] = [...texts.filter(isLive), ...texts.filter((text) => !isLive(text))];
  if (!winner) return [];
  const time = Math.max(...all.map((each) => each.time));
  const place = all.find((each) => each.place !== undefined)?.place;
  return [{ ...withLatestParts(winner, all), born: bornAt(winner), place, time }, ...losers];
}
