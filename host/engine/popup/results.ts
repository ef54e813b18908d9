import type { App } from "@tabext/sdk";
import { createEntry, type Entry, ItemIndex, type SourceInfo } from "../search/item-index.ts";
import { NameSearch, type SearchOptions } from "../search/search.ts";
import { offeredIn, type Shelf } from "../search/shelf.ts";
import { advance, type Steps } from "../search/steps.ts";
import { TextSearch } from "../search/text-search.ts";
import { fold } from "../text.ts";
import type { Candidate } from "../typing/abbreviations.ts";
import { isProse, type Query } from "./query.ts";
import { inScope, shelvesSearched, type Stock } from "./stock.ts";

/** One row of the popup. */
export interface Choice extends Candidate {
  /** Accepting it puts this after the trigger, and keeps the popup open. */
  continuation?: string | undefined;
  /** It was found by its text, and not by its names alone. */
  isByText?: boolean;
}

export interface ResultOptions extends Pick<SearchOptions, "limit" | "caseSensitive" | "familiar"> {
  app: App | undefined;
  /** The sidebar's category, for an empty query. Without one, all are listed. */
  category: string | undefined;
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

function scopeChoices(text: string, stock: Stock, options: ResultOptions): Choice[] {
  const usable = stock.scopes.filter((scope) => inScope(scope, stock).length > 0);
  const entries = usable.map(({ name, aliases = [], description, icon }) => {
    const abbreviation = aliases.map((alias) => `@${alias}`).join(" ") || undefined;
    const item = {
      key: `@${name}`,
      label: description,
      abbreviation,
      icon,
      kind: "scope",
      badge: "filter",
    };
    return createEntry({ ...item, text: `@${name} ` }, SCOPE_SOURCE);
  });
  const word = text === "" ? "" : `@${fold(text)}`;
  const isNamed = ({ item }: Entry): boolean =>
    [item.key, ...(item.abbreviation?.split(" ") ?? [])].some((name) => fold(name) === word);
  // Their descriptions are not searched.
  const keys = entries.map(({ item }) => ({ key: item.key }));
  const index = new ItemIndex().add(keys, SCOPE_SOURCE);
  const search = new NameSearch(word, {
    ...options,
    caseSensitive: false,
    accepts: () => true,
    typos: false,
  });
  advance(search.run([{ info: SCOPE_SOURCE, index }]));
  const found = search.found().flatMap((each) => entries[index.entries.indexOf(each)] ?? []);
  const ordered = new Set([...entries.filter(isNamed), ...found]);
  return Array.from(ordered, (entry) => ({ entry, continuation: entry.item.text }));
}

function hasKind({ item }: Entry, kinds: readonly string[] | undefined): boolean {
  return (
    kinds?.some((kind) => kind === item.kind || (kind === "url" && item.url !== undefined)) ?? true
  );
}

function identity({ source, item }: Entry): string {
  return `${source.id} ${item.key}`;
}

function withLive(found: Entry[], live: readonly Entry[], query: Query): Entry[] {
  if (live.length === 0) return found;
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

/**
 * What the popup lists for a query, worked out in steps. Matches in a text come last, after near
 * misses and live answers too, so that they never take the place of what a name finds.
 */
export class Results {
  readonly steps: Steps;
  readonly #query: Query;
  readonly #options: SearchOptions;
  readonly #scopes: Choice[];
  readonly #byName: NameSearch;
  #byText: TextSearch | undefined;
  #isFirstFinal = false;

  constructor(query: Query, stock: Stock, options: ResultOptions) {
    const scope = "scope" in query ? query.scope : undefined;
    const text = query.mode === "scopes" ? "" : query.text;
    const category = query.mode === "browse" ? options.category : undefined;
    const shelves = shelvesSearched(query, stock).filter(
      ({ info }) => category === undefined || info.category === category,
    );
    const isOffered = offeredIn(stock.shelves, options.app);
    const accepts = (entry: Entry): boolean => hasKind(entry, scope?.kinds) && isOffered(entry);
    // Almost any prose is a loose match for something.
    const isLoose = !isProse(query);

    this.#query = query;
    this.#options = {
      ...options,
      accepts,
      prefer: scope?.prefer,
      scatters: isLoose,
      typos: isLoose,
    };
    this.#scopes = query.mode === "scopes" ? scopeChoices(query.text, stock, options) : [];
    this.#byName = new NameSearch(text, this.#options);
    this.steps = this.#search(shelves, text);
  }

  /** No further step can put another row first. */
  get isFirstFinal(): boolean {
    return this.#isFirstFinal;
  }

  /** The rows so far, best first. `live` is what the live sources have answered to this query. */
  choices(live: readonly Entry[]): Choice[] {
    const { accepts, limit } = this.#options;
    const named = withLive(this.#byName.found(), live.filter(accepts), this.#query);
    return [
      ...this.#scopes,
      ...named.map((entry) => this.#choiceOf(entry, false)),
      ...(this.#byText?.found() ?? []).map((entry) => this.#choiceOf(entry, true)),
    ].slice(0, limit);
  }

  *#search(shelves: readonly Shelf[], text: string): Steps {
    yield* this.#byName.run(shelves);
    const named = new Set(this.#byName.found());
    this.#isFirstFinal = named.size > 0;

    const limit = this.#options.limit - named.size;
    if (limit > 0) {
      const accepts = (entry: Entry): boolean => !named.has(entry) && this.#options.accepts(entry);
      this.#byText = new TextSearch({ ...this.#options, limit, accepts });
      yield* this.#byText.run(shelves, text);
    }
    this.#isFirstFinal = true;
  }

  #choiceOf(entry: Entry, isByText: boolean): Choice {
    const scope = "scope" in this.#query ? this.#query.scope : undefined;
    const prefix = scope ? `@${scope.name} ` : "";
    const continuation = entry.item.continues ? prefix + entry.item.key : undefined;
    return { entry, continuation, isByText };
  }
}
