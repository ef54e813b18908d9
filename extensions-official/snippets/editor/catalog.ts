import { BUILT_IN_ITEMS } from "../config/defaults.ts";
import { readConfig } from "../config/read-config.ts";
import type { Context } from "../context.ts";
import type { Library } from "../library/library.ts";
import { daysLeft } from "../library/recently-deleted.ts";
import {
  byTitle,
  configEntries,
  type Entry,
  itemEntries,
  type LibraryEntries,
  libraryEntries,
} from "./entries.ts";

export interface Contents {
  library: Library;
  /** In the order of their titles. */
  live: readonly Entry[];
  /** Newest first. */
  deleted: readonly Entry[];
}

/** Every snippet that the editor shows. Each part is read when first needed, and then kept. */
export class Catalog {
  readonly #context: Context;
  #contents: Promise<Contents> | undefined;
  #own: LibraryEntries | undefined;
  #inConfig: Promise<Entry[]> | undefined;
  #others: Promise<Entry[]> | undefined;

  constructor(context: Context) {
    this.#context = context;
    context.library.onChange(() => void (this.#contents = undefined));
    context.tabext.config.onChange(() => this.forgetConfig());
  }

  forgetConfig(): void {
    this.#contents = undefined;
    this.#inConfig = undefined;
  }

  /** Other extensions announce no changes, so theirs are read again when a page opens. */
  forgetAll(): void {
    this.forgetConfig();
    this.#others = undefined;
  }

  async contents(): Promise<Contents> {
    try {
      return await (this.#contents ??= this.#read());
    } catch (error) {
      this.forgetAll();
      throw error;
    }
  }

  async find(id: string | undefined): Promise<Entry | undefined> {
    const { live, deleted } = await this.contents();
    return live.find((entry) => entry.id === id) ?? deleted.find((entry) => entry.id === id);
  }

  /** Numbers a key that a snippet has already. */
  async freeKey(key: string): Promise<string> {
    const { live } = await this.contents();
    const taken = new Set(
      live.map(({ snippet }) => snippet.key).filter((each) => each.startsWith(key)),
    );
    let candidate = key;
    for (let number = 2; taken.has(candidate); number++) candidate = `${key}-${number}`;
    return candidate;
  }

  async #read(): Promise<Contents> {
    const library = await this.#context.library.read();
    this.#own = libraryEntries(library, this.#own);
    const own = this.#own.entries;
    const now = new Date();
    const others = [
      ...(await (this.#inConfig ??= this.#readConfig())),
      ...(await (this.#others ??= this.#readOthers())),
    ];
    const deleted = own.filter(
      ({ deletedAt }) => deletedAt && daysLeft(library, deletedAt, now) > 0,
    );
    const timeOf = ({ deletedAt = "" }: Entry): number => Date.parse(deletedAt);
    return {
      library,
      live: own
        .filter(({ deletedAt }) => !deletedAt)
        .concat(others)
        .sort(byTitle),
      deleted: deleted.sort((left, right) => timeOf(right) - timeOf(left)),
    };
  }

  async #readConfig(): Promise<Entry[]> {
    const { config } = this.#context.tabext;
    const keys = ["snippets", "app_snippets"] as const;
    const readings = await Promise.all(
      keys.map(async (key) => readConfig(key, await config.get(key))),
    );
    return configEntries(readings.flatMap(({ snippets }) => snippets)).sort(byTitle);
  }

  async #readOthers(): Promise<Entry[]> {
    const builtIn = BUILT_IN_ITEMS.map((item) => ({ ...item, sourceTitle: "Built in" }));
    return itemEntries([...builtIn, ...(await this.#context.tabext.sources.list())]).sort(byTitle);
  }
}
