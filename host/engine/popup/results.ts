import type { App } from "@tabext/sdk";
import { createEntry, type Entry, type SourceInfo } from "../search/item-index.ts";
import { search, type SearchOptions } from "../search/search.ts";
import { offeredIn, type Shelf } from "../search/shelf.ts";
import { fold } from "../text.ts";
import type { Candidate } from "../typing/abbreviations.ts";
import type { Query, Scope } from "./query.ts";
import { isInUse, type Providers } from "./sidebar.ts";

/** One row of the popup. */
export interface Choice extends Candidate {
  /** Accepting it puts this after the trigger, and keeps the popup open. */
  continuation?: string | undefined;
}

export interface Stock<Source extends Shelf = Shelf> {
  shelves: readonly Source[];
  scopes: readonly Scope[];
  providers: Providers;
}

export interface ResultOptions extends Omit<SearchOptions, "accepts" | "prefer"> {
  app: App | undefined;
  /** The sidebar's category, for an empty query. Without one, all are listed. */
  category: string | undefined;
  /** What the live sources have answered to this query. */
  live: readonly Entry[];
}

const SCOPE_SOURCE: SourceInfo = {
  id: "scopes",
  extension: "",
  title: "Scope",
  icon: "lucide:at-sign",
  category: "scopes",
  order: 0,
  scopedOnly: true,
  loadsAtStart: true,
};

function inScope<Source extends Shelf>(scope: Scope, stock: Stock<Source>): Source[] {
  const inUse = stock.shelves.filter((shelf) => isInUse(shelf, stock.providers));
  return scope.sources?.flatMap((id) => inUse.filter(({ info }) => info.id === id)) ?? inUse;
}

/** The sources whose items a query searches. */
export function shelvesSearched<Source extends Shelf>(
  query: Query,
  stock: Stock<Source>,
): Source[] {
  if (query.mode === "scoped" || query.mode === "scopes") {
    return query.scope ? inScope(query.scope, stock) : [];
  }
  return stock.shelves.filter((shelf) => !shelf.info.scopedOnly && isInUse(shelf, stock.providers));
}

/** The live sources that a query is put to. No other extension learns of it. */
export function shelvesAsked<Source extends Shelf>(
  query: Query,
  stock: Stock<Source>,
  category: string | undefined,
): Source[] {
  const live = shelvesSearched(query, stock).filter(({ asked }) => asked !== "never");
  if (query.mode === "browse") return live.filter(({ info }) => info.category === category);
  if (query.mode === "search") return live.filter(({ asked }) => asked === "always");
  // A scope over every source, such as one for links, is no leave for each to see the query.
  return query.mode === "scoped" && query.scope.sources ? live : [];
}

function scopeChoices(text: string, stock: Stock, options: ResultOptions): Choice[] {
  const usable = stock.scopes.filter((scope) => inScope(scope, stock).length > 0);
  const entries = usable.map(({ name, aliases = [], description, icon }) => {
    const abbreviation = aliases.map((alias) => `@${alias}`).join(" ") || undefined;
    const item = { key: `@${name}`, label: description, abbreviation, icon, kind: "scope" };
    return createEntry({ ...item, text: `@${name} ` }, SCOPE_SOURCE);
  });
  const word = text === "" ? "" : `@${fold(text)}`;
  const isNamed = ({ item }: Entry): boolean =>
    [item.key, ...(item.abbreviation?.split(" ") ?? [])].some((name) => fold(name) === word);
  const byName = entries.map((entry) => ({ ...entry, label: "", rest: "" }));
  const found = search([byName], word, {
    ...options,
    caseSensitive: false,
    accepts: () => true,
    typos: false,
  });
  const ordered = [...entries.filter(isNamed), ...found.filter((entry) => !isNamed(entry))];
  return ordered.map((entry) => ({ entry, continuation: entry.item.text }));
}

function hasKind({ item }: Entry, kinds: readonly string[] | undefined): boolean {
  return (
    kinds?.some((kind) => kind === item.kind || (kind === "url" && item.url !== undefined)) ?? true
  );
}

function withLive(found: readonly Entry[], live: readonly Entry[], query: Query): Entry[] {
  const identity = ({ source, item }: Entry): string => `${source.id} ${item.key}`;
  const answered = new Set(live.map(identity));
  const indexed = found.filter((entry) => !answered.has(identity(entry)));
  if (query.mode !== "search") return [...live, ...indexed];

  // Outside its scope, an answer must not push aside what the user's key names.
  const text = fold(query.text);
  const isExact = (entry: Entry): boolean => entry.key === text;
  const extendsQuery = (entry: Entry): boolean => entry.key.startsWith(text);
  const steady = indexed.filter((entry) => isExact(entry) && entry.source.loadsAtStart);
  return [
    ...new Set([
      ...steady,
      // A source that knows the whole query may rank a completion of it first.
      ...(live.some(isExact) ? live : []),
      ...indexed.filter(extendsQuery),
      ...live.filter(extendsQuery),
      ...indexed,
      ...live,
    ]),
  ];
}

function itemChoices(query: Query, stock: Stock, options: ResultOptions): Choice[] {
  const scope = "scope" in query ? query.scope : undefined;
  const text = query.mode === "scopes" ? "" : query.text;
  const category = query.mode === "browse" ? options.category : undefined;
  const shelves = shelvesSearched(query, stock).filter(
    ({ info }) => category === undefined || info.category === category,
  );
  const isOffered = offeredIn(stock.shelves, options.app);
  const accepts = (entry: Entry): boolean => hasKind(entry, scope?.kinds) && isOffered(entry);

  const lists = shelves.map(({ index }) => index.entries);
  const found = search(lists, text, { ...options, accepts, prefer: scope?.prefer });
  const entries = withLive(found, options.live.filter(accepts), query);
  const prefix = scope ? `@${scope.name} ` : "";
  return entries.map((entry) => ({
    entry,
    continuation: entry.item.continues ? prefix + entry.item.key : undefined,
  }));
}

/** What the popup lists for a query, best first. */
export function findChoices(query: Query, stock: Stock, options: ResultOptions): Choice[] {
  const scopes = query.mode === "scopes" ? scopeChoices(query.text, stock, options) : [];
  return [...scopes, ...itemChoices(query, stock, options)].slice(0, options.limit);
}
