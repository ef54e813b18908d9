import { type App, messageOf } from "@tabext/sdk";
import type { Configuration } from "../../config/configuration.ts";
import { parseQuery, parseQueryInApp, type Query } from "../../engine/popup/query.ts";
import { type Choice, Results } from "../../engine/popup/results.ts";
import { RECENT, sidebar } from "../../engine/popup/sidebar.ts";
import {
  outsideScopes,
  shelvesAsked,
  shelvesSearched,
  type Stock,
} from "../../engine/popup/stock.ts";
import type { PopupCategory } from "../../engine/popup/view.ts";
import type { Entry } from "../../engine/search/item-index.ts";
import { prepareTexts } from "../../engine/search/text-search.ts";
import type { Usage } from "../usage.ts";
import type { Catalog } from "./catalog.ts";
import { type Habits, habitsIn } from "./habits.ts";
import { RunningSearch } from "./running-search.ts";
import { SlicedWork } from "./sliced-work.ts";
import type { Source } from "./source.ts";

export interface FinderParts {
  catalog: Catalog;
  configuration: Configuration;
  usage: Usage;
}

export interface FinderOptions {
  app: App | undefined;
  limit: number;
  /** An empty query lists one category at a time, and live sources wait out their debounce. */
  interactive: boolean;
  /** The query is typed in the user's own text. */
  isInApp?: boolean;
  /** Whether the app works in the current project. Default: it does. */
  hasProject?(): boolean;
  onChange(): void;
}

interface Asking {
  controller: AbortController;
  answers: Map<Source, { entries: Entry[]; error?: string }>;
  sources: Set<Source>;
}

/** One search in progress. It lists what is indexed at once, and the rest as it comes in. */
export class Finder {
  typed = "";
  readonly #parts: FinderParts;
  readonly #options: FinderOptions;
  readonly #work = new Set<Promise<unknown>>();
  readonly #loaded = new Set<Source>();
  readonly #unsubscribe: () => void;
  #asking: Asking = { controller: new AbortController(), answers: new Map(), sources: new Set() };
  #continued = "";
  #chosenCategory: string | undefined;
  #choices: Choice[] | undefined;
  #habits: Habits | undefined;
  #search: RunningSearch | undefined;
  /** The rows from before the items changed. They stay until the same query is ranked again. */
  #earlierChoices: Choice[] | undefined;
  #preparing: SlicedWork | undefined;
  #hasProject: boolean;
  #needsAllRows = false;

  constructor(parts: FinderParts, options: FinderOptions) {
    this.#parts = parts;
    this.#options = options;
    this.#hasProject = options.hasProject?.() ?? true;
    this.#unsubscribe = parts.catalog.changed.on(() => {
      this.#onItemsChanged();
      this.#onChange();
    });
  }

  get query(): Query {
    const { scopes } = this.#stock();
    if (!this.#options.isInApp) return parseQuery(this.typed, scopes);
    return parseQueryInApp(this.typed, scopes, this.#continued);
  }

  get hasProject(): boolean {
    return this.#hasProject;
  }

  /** A source is still loading or answering. */
  get isLoading(): boolean {
    return this.#work.size > 0;
  }

  /** The first row is provisional: the search has not been through all the items that are there. */
  get isRanking(): boolean {
    return this.#running()?.isRanking ?? false;
  }

  /** The sidebar's selection. It settles on the first category that has items, and stays there. */
  get category(): string | undefined {
    if (this.typed !== "" || !this.#options.interactive) return undefined;
    this.#chosenCategory ??= this.categories().find(({ count }) => count > 0)?.id;
    return this.#chosenCategory;
  }

  /** `continued` is what an accepted row has put at the start of `typed`. */
  search(typed: string, continued = this.#continued): void {
    this.#continued = continued;
    this.typed = typed;
    this.#asking.controller.abort();
    this.#asking = { controller: new AbortController(), answers: new Map(), sources: new Set() };
    this.#dropSearch();
    this.#earlierChoices = undefined;
    this.#needsAllRows = false;
    this.#startWork();
  }

  showCategory(id: string): void {
    this.#chosenCategory = id;
    this.search(this.typed);
  }

  /** Searches again, after a refresh. */
  reload(): void {
    this.#loaded.clear();
    this.search(this.typed);
  }

  /** Waits for the sources that a change of project has set loading again. */
  resume(): void {
    const hadProject = this.#hasProject;
    this.#hasProject = this.#options.hasProject?.() ?? true;
    if (this.#hasProject !== hadProject) this.#onItemsChanged();
    // The sidebar may have settled on one of the project's categories.
    if (hadProject && !this.#hasProject) this.#chosenCategory = undefined;
    this.#loaded.clear();
    this.#onChange();
  }

  /** Counts other work, after which the results may differ, as part of the search. */
  waitFor(work: Promise<unknown>): void {
    this.#work.add(work);
    void work.finally(() => {
      this.#work.delete(work);
      this.#onChange();
    });
  }

  /** Resolves when the first row is the best of the items that are there. */
  async ranked(): Promise<void> {
    while (this.isRanking) await this.#search?.ranked();
  }

  /** Resolves when the first row is final: no source is still loading or answering either. */
  async settled(): Promise<void> {
    while (this.isLoading || this.isRanking) {
      await Promise.all(this.#work);
      await this.ranked();
    }
  }

  /** For this query, every row must be final for the search to count as ranked or settled. */
  needAllRows(): void {
    this.#needsAllRows = true;
    this.#search?.needAllRows();
  }

  choices(): Choice[] {
    this.#choices ??= this.#find();
    return this.#choices;
  }

  /** Indexes the texts between keys, so that the first query to need them does not wait. */
  prepare(): void {
    this.#preparing = new SlicedWork(prepareTexts(this.#stock().shelves));
    void this.#preparing.finish();
  }

  categories(): PopupCategory[] {
    if (this.typed !== "") return [];
    const stock = this.#stock();
    return sidebar(outsideScopes(stock), {
      providers: stock.providers,
      app: this.#options.app,
      recentCount: this.#currentHabits().recent.length,
    });
  }

  errors(): string[] {
    const { category } = this;
    return shelvesSearched(this.query, this.#stock())
      .filter(({ info }) => category === undefined || info.category === category)
      .flatMap((source) => {
        const error = this.#asking.answers.get(source)?.error ?? source.error;
        return error === undefined ? [] : [`${source.info.title}: ${error}`];
      });
  }

  close(): void {
    this.#unsubscribe();
    this.#asking.controller.abort();
    this.#search?.abandon();
    this.#preparing?.abandon();
  }

  get #isClosed(): boolean {
    return this.#asking.controller.signal.aborted;
  }

  #stock(): Stock<Source> {
    return { ...this.#parts.catalog.stock(), lacksProject: !this.#hasProject };
  }

  #onItemsChanged(): void {
    if (this.#search?.isRanking === false) this.#earlierChoices = this.#choices;
    this.#habits = undefined;
    this.#dropSearch();
  }

  #dropSearch(): void {
    this.#search?.abandon();
    this.#search = undefined;
    this.#choices = undefined;
  }

  #onChange(): void {
    if (this.#isClosed) return;
    this.#startWork();
    this.#options.onChange();
  }

  #startWork(): void {
    const [query, stock] = [this.query, this.#stock()];
    for (const source of shelvesSearched(query, stock)) {
      if (this.#loaded.has(source)) continue;
      this.#loaded.add(source);
      const loading = source.load();
      if (source.state === "loading") this.waitFor(loading);
    }
    for (const source of shelvesAsked(query, stock, this.category)) {
      if (!this.#asking.sources.has(source)) this.#ask(source, query.text);
    }
  }

  #ask(source: Source, text: string): void {
    const { controller, answers, sources } = this.#asking;
    const { app, interactive } = this.#options;
    sources.add(source);
    // A stale answer lands in the map of its own query, which nobody reads any more.
    this.waitFor(
      source.query(text, app, controller.signal, interactive).then(
        (entries) => {
          answers.set(source, { entries });
          if (entries.length > 0 && !controller.signal.aborted) this.#choices = undefined;
        },
        (error: unknown) => answers.set(source, { entries: [], error: messageOf(error) }),
      ),
    );
  }

  #find(): Choice[] {
    if (this.category === RECENT) return this.#currentHabits().recent.map((entry) => ({ entry }));
    const search = this.#running();
    if (search?.isRanking && this.#earlierChoices) return this.#earlierChoices;
    const { sources, answers } = this.#asking;
    const live = [...sources].flatMap((source) => answers.get(source)?.entries ?? []);
    return search?.choices(live) ?? [];
  }

  /** It starts only when its rows are asked for, so a burst of keys is searched once. */
  #running(): RunningSearch | undefined {
    if (this.#search || this.#isClosed || this.category === RECENT) return this.#search;
    const results = new Results(this.query, this.#stock(), {
      app: this.#options.app,
      limit: this.#options.limit,
      caseSensitive: this.#parts.configuration.settings.case_sensitive,
      category: this.category,
      familiar: this.#currentHabits().familiar,
    });
    this.#search = new RunningSearch(results, () => {
      this.#choices = undefined;
      this.#options.onChange();
    });
    if (this.#needsAllRows) this.#search.needAllRows();
    return this.#search;
  }

  #currentHabits(): Habits {
    if (this.#habits) return this.#habits;
    const stock = this.#stock();
    const sources = { shelves: stock.shelves, listed: outsideScopes(stock) };
    this.#habits = habitsIn(this.#parts.usage, this.#options.app, sources);
    return this.#habits;
  }
}
