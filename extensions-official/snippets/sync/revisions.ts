import type { JsonObject } from "@tabext/sdk";
import { contentFingerprint } from "../snippet/conflict-copy.ts";
import { changedParts, isContent } from "./parts.ts";

/** A record as one device left it. Edits made apart leave several revisions side by side. */
export type Revision = {
  record: JsonObject;
  /** When it was written, in milliseconds since 1970. */
  time: number;
  /** A device had it before it joined. */
  joined?: boolean | undefined;
  /** The time of the first revision that it descends from. */
  born?: number | undefined;
  /** Orders it among snippets of its key or abbreviation, where its birth does not. */
  place?: number | undefined;
  /** When each part was last changed. A part that never was is absent. */
  edited?: Record<string, number> | undefined;
  /** When each part got the values that its editors saw and replaced. */
  overwritten?: Record<string, readonly number[]> | undefined;
  /** The fingerprints of the texts that it had before, oldest first. */
  earlier?: readonly string[] | undefined;
};

/** Dated before all else, one of a first start's examples displaces nothing. */
export const EXAMPLE_TIME = 0;

/** Dates the records of a device that is just joining. No editor can have seen those. */
export const BEFORE_JOINING = -1;

/** Nobody has edited it under sync. */
export const isFirst = (revision: Revision): boolean => revision.edited === undefined;

export const bornAt = (revision: Revision): number => revision.born ?? revision.time;

/** When a part got its value. */
function setAt(revision: Revision, part: string): number {
  return revision.edited?.[part] ?? bornAt(revision);
}

/** The revision that follows `previous`. It counts as later even when this clock is behind. */
export function revise(previous: Revision | undefined, record: JsonObject, now: number): Revision {
  if (!previous) return { record, time: now };
  const time = Math.max(now, previous.time + 1);
  const edited = { ...previous.edited };
  const overwritten = { ...previous.overwritten };
  for (const part of changedParts(previous.record, record)) {
    edited[part] = time;
    if (isContent(part)) continue;
    overwritten[part] = [...(overwritten[part] ?? []), setAt(previous, part)];
  }
  const oldText = contentFingerprint(previous.record);
  const isSameText = oldText === contentFingerprint(record);
  const earlier = isSameText ? previous.earlier : [...(previous.earlier ?? []), oldText];
  return {
    record,
    time,
    born: bornAt(previous),
    place: previous.place,
    edited,
    overwritten,
    earlier,
  };
}

function standingOf({ time, joined }: Revision): number {
  if (time === EXAMPLE_TIME) return 0;
  return joined ? 1 : 2;
}

/** The latest edit comes first, and then what devices brought along, in the order they joined. */
export function byPrecedence(left: Revision, right: Revision): number {
  const byTime = left.joined ? left.time - right.time : right.time - left.time;
  return standingOf(right) - standingOf(left) || byTime;
}

function lineageOf(revision: Revision): string {
  return [...(revision.earlier ?? []), contentFingerprint(revision.record)].join();
}

/** The author of `later` had the text of `earlier` before them. */
export function hasSeenText(later: Revision, earlier: Revision): boolean {
  return lineageOf(later).startsWith(lineageOf(earlier));
}

/** Someone has knowingly replaced its text. */
export function isOutdated(revision: Revision, all: readonly Revision[]): boolean {
  return all.some((other) => hasSeenText(other, revision) && !hasSeenText(revision, other));
}

/**
 * Whoever changed a part of `editor` had before them the value that `holder` has for it.
 * Nothing for an edit in format 1, which does not say.
 */
export function hasSeenPart(editor: Revision, holder: Revision, part: string): boolean | undefined {
  return editor.overwritten?.[part]?.includes(setAt(holder, part));
}
