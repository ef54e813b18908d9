import type { Shelf } from "../search/shelf.ts";
import { isProse, type Query, type Scope } from "./query.ts";
import { isInUse, type Providers } from "./sidebar.ts";

export interface Stock<Source extends Shelf = Shelf> {
  shelves: readonly Source[];
  scopes: readonly Scope[];
  providers: Providers;
  /** The app in front works in no project. */
  lacksProject?: boolean | undefined;
}

export function inScope<Source extends Shelf>(scope: Scope, stock: Stock<Source>): Source[] {
  const inUse = stock.shelves.filter((shelf) => isInUse(shelf, stock.providers));
  return scope.sources?.flatMap((id) => inUse.filter(({ info }) => info.id === id)) ?? inUse;
}

/** The sources that are on offer with no scope named. */
export function outsideScopes<Source extends Shelf>(stock: Stock<Source>): Source[] {
  return stock.shelves.filter(({ info }) => !(info.projectOnly && stock.lacksProject));
}

/** The sources whose items a query searches. */
export function shelvesSearched<Source extends Shelf>(
  query: Query,
  stock: Stock<Source>,
): Source[] {
  if (query.mode === "scoped" || query.mode === "scopes") {
    return query.scope ? inScope(query.scope, stock) : [];
  }
  return outsideScopes(stock).filter(
    (shelf) => !shelf.info.scopedOnly && isInUse(shelf, stock.providers),
  );
}

/** The live sources that a query is put to. No other extension learns of it. */
export function shelvesAsked<Source extends Shelf>(
  query: Query,
  stock: Stock<Source>,
  category: string | undefined,
): Source[] {
  if (isProse(query)) return [];
  const live = shelvesSearched(query, stock).filter(({ asked }) => asked !== "never");
  if (query.mode === "browse") return live.filter(({ info }) => info.category === category);
  if (query.mode === "search") return live.filter(({ asked }) => asked === "always");
  // A scope over every source, such as one for links, is no leave for each to see the query.
  return query.mode === "scoped" && query.scope.sources ? live : [];
}
