import type { App } from "@tabext/sdk";
import { type Entry, fitsApp, type ItemIndex, type SourceInfo } from "./item-index.ts";

/** A source with its items, as they stand now. */
export interface Shelf {
  info: SourceInfo;
  index: ItemIndex;
  state: "ready" | "loading" | "failed";
  error: string | undefined;
  /** Which queries it is asked for, beside having its items searched. */
  asked: "never" | "in-scope" | "always";
  /** The user's `providers` may leave it out. */
  optional: boolean;
}

export function priorityOf(entry: Entry): number {
  return entry.item.priority ?? 0;
}

/** Makes the test of whether an item is on offer: it fits the app, and no sibling replaces it. */
export function offeredIn(
  shelves: readonly Shelf[],
  app: App | undefined,
): (entry: Entry) => boolean {
  const ranked = new Set(
    shelves.filter(({ index }) => index.hasPriorities).map(({ info }) => info.extension),
  );
  const rivals = shelves.filter(({ info }) => ranked.has(info.extension));

  const isReplaced = (entry: Entry): boolean =>
    rivals.some(
      ({ info, index }) =>
        info.extension === entry.source.extension &&
        (index.hasPriorities || isFallback(entry)) &&
        index
          .withKey(entry.item.key)
          .some((rival) => priorityOf(rival) > priorityOf(entry) && fitsApp(rival.item, app)),
    );

  return (entry) => fitsApp(entry.item, app) && !isReplaced(entry);
}

/** It yields to any extension's item. A high priority counts only within an extension. */
export function isFallback(entry: Entry): boolean {
  return priorityOf(entry) < 0;
}

/** The item that a key stands for: that of the earliest source. */
export function findByKey(
  shelves: readonly Shelf[],
  key: string,
  app: App | undefined,
): Entry | undefined {
  const offered = shelves
    .flatMap(({ index }) => index.withKey(key))
    .filter(offeredIn(shelves, app));
  return offered.find((entry) => !isFallback(entry)) ?? offered[0];
}
