import { type App, messageOf } from "@tabext/sdk";
import type { Configuration } from "../../config/configuration.ts";
import { parseQuery, type Query } from "../../engine/popup/query.ts";
import {
  type Choice,
  findChoices,
  shelvesAsked,
  shelvesSearched,
} from "../../engine/popup/results.ts";
import { RECENT, sidebar } from "../../engine/popup/sidebar.ts";
import type { PopupCategory } from "../../engine/popup/view.ts";
import type { Entry } from "../../engine/search/item-index.ts";
import { offeredIn } from "../../engine/search/shelf.ts";
import type { Usage } from "../usage.ts";
import type { Catalog } from "./catalog.ts";
import type { Source } from "./source.ts";

const RECENT_ITEMS = 20;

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
  #chosenCategory: string | undefined;
  #choices: Choice[] | undefined;

  constructor(parts: FinderParts, options: FinderOptions) {
    this.#parts = parts;
    this.#options = options;
    this.#unsubscribe = parts.catalog.changed.on(() => {
      this.#choices = undefined;
      this.#onChange();
    });
  }

  get query(): Query {
    return parseQuery(this.typed, this.#parts.catalog.stock().scopes);
  }

  get isLoading(): boolean {
    return this.#work.size > 0;
  }

  /** The sidebar's selection. It settles on the first category that has items, and stays there. */
  get category(): string | undefined {
    if (this.typed !== "" || !this.#options.interactive) return undefined;
    this.#chosenCategory ??= this.categories().find(({ count }) => count > 0)?.id;
    return this.#chosenCategory;
  }

  search(typed: string): void {
    this.typed = typed;
    this.#asking.controller.abort();
    this.#asking = { controller: new AbortController(), answers: new Map(), sources: new Set() };
    this.#choices = undefined;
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

  /** Resolves when no source is still loading or answering. */
  async settled(): Promise<void> {
    while (this.#work.size > 0) await Promise.all(this.#work);
  }

  choices(): Choice[] {
    this.#choices ??= this.category === RECENT ? this.#recent() : this.#find();
    return this.#choices;
  }

  categories(): PopupCategory[] {
    if (this.typed !== "") return [];
    const { shelves, providers } = this.#parts.catalog.stock();
    return sidebar(shelves, {
      providers,
      app: this.#options.app,
      recentCount: this.#recent().length,
    });
  }

  errors(): string[] {
    const { category } = this;
    return shelvesSearched(this.query, this.#parts.catalog.stock())
      .filter(({ info }) => category === undefined || info.category === category)
      .flatMap((source) => {
        const error = this.#asking.answers.get(source)?.error ?? source.error;
        return error === undefined ? [] : [`${source.info.title}: ${error}`];
      });
  }

  close(): void {
    this.#unsubscribe();
    this.#asking.controller.abort();
  }

  #onChange(): void {
    if (this.#asking.controller.signal.aborted) return;
    this.#startWork();
    this.#options.onChange();
  }

  #startWork(): void {
    const [query, stock] = [this.query, this.#parts.catalog.stock()];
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
    const { catalog, configuration, usage } = this.#parts;
    const { sources, answers } = this.#asking;
    return findChoices(this.query, catalog.stock(), {
      app: this.#options.app,
      limit: this.#options.limit,
      caseSensitive: configuration.settings.case_sensitive,
      category: this.category,
      familiarity: usage.familiarity(),
      live: [...sources].flatMap((source) => answers.get(source)?.entries ?? []),
    });
  }

  #recent(): Choice[] {
    const { sources } = this.#parts.catalog;
    const isOffered = offeredIn(sources, this.#options.app);
    const recent: Choice[] = [];
    for (const { source, key } of this.#parts.usage.list()) {
      const entry = sources
        .find(({ info }) => info.id === source)
        ?.index.withKey(key)
        .find(isOffered);
      if (entry && recent.push({ entry }) === RECENT_ITEMS) break;
    }
    return recent;
  }
}
