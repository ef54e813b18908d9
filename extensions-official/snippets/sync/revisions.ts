import type { JsonObject } from "@tabext/sdk";
import { contentFingerprint } from "../snippet/conflict-copy.ts";
import { fieldNamed } from "../snippet/read-snippet.ts";
import { CONTENT_FIELDS } from "../snippet/snippet.ts";
import { changedFields } from "../storage/json.ts";

/** A record as one device left it. Edits made apart leave several revisions side by side. */
export interface Revision {
  record: JsonObject;
  /** When it was written, in milliseconds since 1970. */
  time: number;
  /** When each field was last changed. A field that never was is absent. */
  edited?: Record<string, number> | undefined;
  /** The fingerprints of the texts that it had before, oldest first. */
  earlier?: readonly string[] | undefined;
}

const isContent = (name: string): boolean => CONTENT_FIELDS.includes(fieldNamed(name) ?? "");

/** The revision that follows `previous`. It counts as later even when this clock is behind. */
export function revise(previous: Revision | undefined, record: JsonObject, now: number): Revision {
  if (!previous) return { record, time: now };
  const time = Math.max(now, previous.time + 1);
  const changes = changedFields(previous.record, record).map((name) => [name, time]);
  const oldText = contentFingerprint(previous.record);
  const isSameText = oldText === contentFingerprint(record);
  const earlier = isSameText ? previous.earlier : [...(previous.earlier ?? []), oldText];
  return { record, time, edited: { ...previous.edited, ...Object.fromEntries(changes) }, earlier };
}

function lineageOf(revision: Revision): string {
  return [...(revision.earlier ?? []), contentFingerprint(revision.record)].join();
}

/** The author of `later` had the text of `earlier` before them. */
function hasSeen(later: Revision, earlier: Revision): boolean {
  return lineageOf(later).startsWith(lineageOf(earlier));
}

/** The newest revision of each text that nobody has knowingly replaced. */
function standingTexts(newestFirst: readonly Revision[]): Revision[] {
  const texts = new Map<string, Revision>();
  for (const revision of newestFirst) {
    const text = contentFingerprint(revision.record);
    const isReplaced = newestFirst.some(
      (other) => hasSeen(other, revision) && !hasSeen(revision, other),
    );
    if (!isReplaced && !texts.has(text)) texts.set(text, revision);
  }
  return [...texts.values()];
}

/** A deletion does not apply to a text that its author never saw. */
function withDeletionChecked(revision: Revision, all: readonly Revision[]): Revision {
  const isDeleted = all.some((other) => other.record["deleted_at"] && hasSeen(other, revision));
  if (isDeleted) return revision;
  return { ...revision, record: { ...revision.record, deleted_at: undefined } };
}

/** Gives `base` the latest value of each field beside its text. */
function withLatestFields(base: Revision, all: readonly Revision[]): Revision {
  const record = new Map(Object.entries(base.record));
  const edited = new Map(Object.entries(base.edited ?? {}));
  for (const other of all) {
    for (const [name, time] of Object.entries(other.edited ?? {})) {
      if (isContent(name) || time <= (edited.get(name) ?? 0)) continue;
      record.set(name, other.record[name]);
      edited.set(name, time);
    }
  }
  const time = Math.max(...all.map((each) => each.time));
  return { ...base, time, record: Object.fromEntries(record), edited: Object.fromEntries(edited) };
}

/**
 * Merges the revisions of one record, which every device passes in the same order.
 * The first of the result is the record. The rest hold the texts that lost against it.
 */
export function mergeRevisions(revisions: readonly Revision[]): Revision[] {
  if (revisions.length === 1) return [...revisions];
  const all = revisions.toSorted((left, right) => right.time - left.time);
  return standingTexts(all).map((revision, index) =>
    index === 0 ? withDeletionChecked(withLatestFields(revision, all), all) : revision,
  );
}
