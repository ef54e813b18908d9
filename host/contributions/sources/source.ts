import {
  type App,
  type Item,
  type LoadRequest,
  messageOf,
  type Resolution,
  type SourceDeclaration,
} from "@tabext/sdk";
import type { ItemChange, ItemPage } from "@tabext/sdk/protocol";
import { setTimeout as sleep } from "node:timers/promises";
import { withDeadline } from "../../base/time-limits.ts";
import type { Entry, ItemIndex, SourceInfo } from "../../engine/search/item-index.ts";
import type { Shelf } from "../../engine/search/shelf.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Problems } from "../../extensions/problems.ts";
import { hasPermission } from "../../permissions/permission.ts";
import { type Footprint, ItemList } from "./item-list.ts";
import { readLiveEntries, readResolution } from "./items.ts";

const LOAD_SECONDS = 60;
const QUERY_SECONDS = 10;
const DEFAULT_ORDER = 1000;

export interface SourceEvents {
  problems: Problems;
  sourcesOf(extension: Extension): readonly Source[];
  onChange(source: Source, change: { abbreviations: boolean }): void;
}

/** One source of one extension: its index, and the loading that fills it. */
export class Source implements Shelf {
  readonly extension: Extension;
  readonly declaration: SourceDeclaration;
  readonly info: SourceInfo;
  readonly optional: boolean;
  state: Shelf["state"] = "ready";
  error: string | undefined;
  expiresAfter: number | undefined;
  readonly #events: SourceEvents;
  /** Why it must load before its next use. */
  #due: LoadRequest["reason"] | undefined = "first";
  #loadedAt = 0;
  #loading: { done: Promise<void>; controller: AbortController } | undefined;
  #list: ItemList;
  /** The latest list's number, and the list itself until its last page has come. */
  #incoming: { number: number; list?: ItemList } | undefined;

  constructor(extension: Extension, declaration: SourceDeclaration, events: SourceEvents) {
    const { id, title, icon = "lucide:puzzle", category = id, order = DEFAULT_ORDER } = declaration;
    this.extension = extension;
    this.declaration = declaration;
    this.optional = declaration.optional ?? false;
    this.#events = events;
    this.info = {
      id: `${extension.identifier}/${id}`,
      extension: extension.identifier,
      title,
      icon,
      category: category.toLowerCase(),
      order,
      scopedOnly: declaration.scopedOnly ?? false,
      projectOnly: declaration.projectOnly,
      badge: declaration.badge,
      loadsAtStart: declaration.load === "start",
    };
    this.#list = new ItemList(this.info);
  }

  get index(): ItemIndex {
    return this.#list.index;
  }

  get asked(): Shelf["asked"] {
    if (!this.declaration.live) return "never";
    const seesAll = !this.info.scopedOnly && hasPermission(this.extension.permissions(), "queries");
    return seesAll ? "always" : "in-scope";
  }

  /** For the items of a package's config, which need no code. */
  fill(items: readonly Item[]): void {
    this.#due = undefined;
    this.addPage({ items, list: 0, isLast: true });
  }

  addPage({ items, list: number, isLast }: Omit<ItemPage, "source">): void {
    if (this.#incoming && number < this.#incoming.number) return;
    if (this.#incoming?.number !== number) this.#incoming = { number };
    const incoming = (this.#incoming.list ??= new ItemList(this.info));
    incoming.add(items, this.#otherFootprints());
    if (!isLast) return;
    this.#incoming = { number };
    this.#setList(incoming);
  }

  change({ keys, items }: Omit<ItemChange, "source">): void {
    this.#setList(this.#list.withChange(keys, items, this.#otherFootprints()));
  }

  /** A new isolate numbers its lists from the start. */
  forgetLists(): void {
    this.#incoming = undefined;
  }

  /** Makes the next use load it. The items of another project go at once. */
  invalidate(reason: LoadRequest["reason"]): void {
    if (this.#due !== "first") this.#due = reason;
    this.#loading?.controller.abort();
    this.#loading = undefined;
    if (reason === "project") this.#setList(new ItemList(this.info));
  }

  /** Loads it if that is due. It never rejects: a failure shows in `error`. */
  load(): Promise<void> {
    const hasExpired = Date.now() - this.#loadedAt >= (this.expiresAfter ?? Infinity) * 1000;
    const reason = this.#due ?? (hasExpired && !this.#loading ? "expired" : undefined);
    if (reason !== undefined) {
      this.#due = undefined;
      const controller = new AbortController();
      this.state = "loading";
      this.#loading = { controller, done: this.#load(reason, controller.signal) };
    }
    return this.#loading?.done ?? Promise.resolve();
  }

  async query(
    query: string,
    app: App | undefined,
    signal: AbortSignal,
    debounce: boolean,
  ): Promise<Entry[]> {
    if (debounce && this.declaration.debounce)
      await sleep(this.declaration.debounce, undefined, { signal });
    const answer = await this.#ask(signal, (deadline) =>
      this.extension.call(
        "sources.query",
        { id: this.declaration.id, query, app },
        { signal: deadline },
      ),
    );
    return readLiveEntries(answer, this.info);
  }

  async resolve(token: string, signal: AbortSignal | undefined): Promise<Resolution | undefined> {
    const answer = await this.#ask(signal, (deadline) =>
      this.extension.call(
        "sources.resolve",
        { id: this.declaration.id, token },
        { signal: deadline },
      ),
    );
    return readResolution(answer, this.info);
  }

  /** Those of the extension's other sources, with the lists that are still coming in. */
  #otherFootprints(): Footprint[] {
    const others = this.#events.sourcesOf(this.extension).filter((source) => source !== this);
    const all = others.flatMap((source) => [source.#list, source.#incoming?.list]);
    return all.flatMap((each) => each?.footprint ?? []);
  }

  #ask(
    signal: AbortSignal | undefined,
    call: (signal: AbortSignal) => Promise<unknown>,
  ): Promise<unknown> {
    return withDeadline({ seconds: QUERY_SECONDS, who: this.extension.owner.from, signal }, call);
  }

  async #load(reason: LoadRequest["reason"], signal: AbortSignal): Promise<void> {
    const limits = { seconds: LOAD_SECONDS, who: this.extension.owner.from, signal };
    const error = await withDeadline(limits, (deadline) =>
      this.extension.call(
        "sources.load",
        { id: this.declaration.id, reason },
        { signal: deadline },
      ),
    ).then(() => undefined, messageOf);
    if (signal.aborted) return;

    this.#loading = undefined;
    this.#loadedAt = Date.now();
    this.error = error;
    this.state = error === undefined ? "ready" : "failed";
    this.#events.onChange(this, { abbreviations: false });
  }

  #setList(next: ItemList): void {
    const abbreviations = [next, this.#list].some(({ index }) => index.withAbbreviation.length > 0);
    const problems = next.faults.map((message) => ({ severity: "error" as const, message }));
    this.#events.problems.set(this.extension.owner, `items of ${this.declaration.id}`, problems);
    this.#list = next;
    this.error = undefined;
    if (this.state === "failed") this.state = "ready";
    this.#events.onChange(this, { abbreviations });
  }
}
