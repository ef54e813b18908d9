import type { App } from "@tabext/sdk";
import type { Entry } from "../../engine/search/item-index.ts";
import { offeredIn, type Shelf } from "../../engine/search/shelf.ts";
import type { Usage } from "../usage.ts";

const RECENT_ITEMS = 20;

/** What the user is used to picking, among the items on offer. */
export interface Habits {
  familiar: ReadonlyMap<Entry, number>;
  /** What is picked often and lately in this app, and then the latest from elsewhere. */
  recent: readonly Entry[];
}

/** Recent draws only on `listed`, which are among the `shelves`. */
export function habitsIn(
  usage: Usage,
  app: App | undefined,
  { shelves, listed }: { shelves: readonly Shelf[]; listed: readonly Shelf[] },
): Habits {
  const indexes = new Map(shelves.map(({ info, index }) => [info.id, index]));
  const listedSources = new Set(listed.map(({ info }) => info));
  const isOffered = offeredIn(shelves, app);
  const familiar = new Map<Entry, number>();
  const recent: Entry[] = [];
  for (const { source, key, familiarity } of usage.habits(app)) {
    const entries = indexes.get(source)?.withKey(key) ?? [];
    for (const entry of entries) familiar.set(entry, familiarity);
    const offered = recent.length < RECENT_ITEMS ? entries.find(isOffered) : undefined;
    if (offered && listedSources.has(offered.source)) recent.push(offered);
  }
  return { familiar, recent };
}
