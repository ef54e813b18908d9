import type { App } from "@tabext/sdk";
import { fitsApp, groupBy } from "../search/item-index.ts";
import type { Shelf } from "../search/shelf.ts";
import type { PopupCategory } from "./view.ts";

export const RECENT = "recent";

/** The user's list of categories, when they have written one. */
export type Providers = readonly string[] | undefined;

function isListed({ info, optional }: Shelf, providers: Providers): boolean {
  return !optional || providers === undefined || providers.includes(info.category);
}

/** A source that is left out does no work. One that loads at start has none to save. */
export function isInUse(shelf: Shelf, providers: Providers): boolean {
  return shelf.info.loadsAtStart || isListed(shelf, providers);
}

function stateOf(shelves: readonly Shelf[]): PopupCategory["state"] {
  if (shelves.some(({ state }) => state === "failed")) return "failed";
  return shelves.some(({ state }) => state === "loading") ? "loading" : "ready";
}

function countOf({ index }: Shelf, app: App | undefined): number {
  const unfit = index.forSomeApps.filter(({ item }) => !fitsApp(item, app));
  return index.entries.length - unfit.length;
}

/** The listed categories in the user's order, and then the others in their own. */
export function sidebar(
  shelves: readonly Shelf[],
  options: { providers: Providers; recentCount: number; app: App | undefined },
): PopupCategory[] {
  const { providers, recentCount, app } = options;
  const shown = shelves
    .filter((shelf) => !shelf.info.scopedOnly && isListed(shelf, providers))
    .sort((one, other) => one.info.order - other.info.order);

  const categories: PopupCategory[] = [];
  if (providers?.includes(RECENT) ?? true) {
    const recent = { id: RECENT, title: "Recent", icon: "lucide:history" };
    categories.push({ ...recent, count: recentCount, state: "ready" });
  }
  for (const [id, members] of groupBy(shown, ({ info }) => info.category)) {
    const { title = id, icon = "" } = members[0]?.info ?? {};
    const count = members.reduce((sum, shelf) => sum + countOf(shelf, app), 0);
    categories.push({ id, title, icon, count, state: stateOf(members) });
  }

  const placeOf = ({ id }: PopupCategory): number =>
    providers?.includes(id) ? providers.indexOf(id) : Number.MAX_SAFE_INTEGER;
  return categories.sort((one, other) => placeOf(one) - placeOf(other));
}
