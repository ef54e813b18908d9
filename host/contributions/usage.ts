import type { App } from "@tabext/sdk";
import { join } from "node:path";
import * as v from "valibot";
import { Emitter } from "../base/emitter.ts";
import type { Configuration } from "../config/configuration.ts";
import { type Entry, fitsApp, type SourceInfo } from "../engine/search/item-index.ts";
import type { Package } from "../packages/package.ts";
import { StoredFile } from "../storage/stored-file.ts";

const MOST_RECORDS = 5000;
const LONGEST_KEPT_TEXT = 2000;
const SAVE_AFTER_MS = 2000;
const HALF_LIFE_MS = 7 * 24 * 3600_000;

const TotalSchema = v.object({ count: v.number(), keystrokesSaved: v.number() });

const UseSchema = v.object({
  source: v.string(),
  sourceTitle: v.string(),
  /** For a live source's answer, whose key may repeat what was typed, its `countedAs` or nothing. */
  key: v.string(),
  ...TotalSchema.entries,
  lastUsed: v.number(),
  /** The last expansion, when the user has chosen to keep it. */
  text: v.optional(v.string()),
});

const NO_USES: Total = { count: 0, keystrokesSaved: 0 };

const StoredSchema = v.object({
  uses: v.array(UseSchema),
  /** The sum of the records that have been dropped. Version 1 kept none. */
  unlisted: v.optional(TotalSchema, NO_USES),
});

type Total = v.InferOutput<typeof TotalSchema>;
export type Use = v.InferOutput<typeof UseSchema>;
type UsageFile = StoredFile<v.InferOutput<typeof StoredSchema>>;

function totalOf(parts: readonly Total[]): Total {
  return {
    count: parts.reduce((sum, { count }) => sum + count, 0),
    keystrokesSaved: parts.reduce((sum, { keystrokesSaved }) => sum + keystrokesSaved, 0),
  };
}

export function openUsageFile(home: string): UsageFile {
  return new StoredFile(join(home, "usage.json"), {
    version: 2,
    schema: StoredSchema,
    empty: () => ({ uses: [], unlisted: NO_USES }),
  });
}

/** One expansion, and the row of the statistics that it belongs in. */
export interface Counted {
  source: SourceInfo;
  key: string;
  /** All that the user typed to get it. Only its length is kept. */
  typed: string;
  text: string;
}

export function rowOf({ source, item, isLive }: Entry): Pick<Counted, "source" | "key"> {
  return { source, key: isLive ? (item.countedAs ?? "") : item.key };
}

/** Erases the records of an extension that is being uninstalled. They stay in the total. */
export async function forgetUsage(home: string, identifier: string): Promise<void> {
  const file = openUsageFile(home);
  const isItsOwn = ({ source }: Use): boolean => source.startsWith(`${identifier}/`);
  if (!(await file.read()).uses.some(isItsOwn)) return;
  await file.update((stored) => {
    stored.unlisted = totalOf([stored.unlisted, ...stored.uses.filter(isItsOwn)]);
    stored.uses = stored.uses.filter((use) => !isItsOwn(use));
  });
}

/** How often and how lately each item was used. It stays on this machine. */
export class Usage {
  readonly changed = new Emitter();
  readonly #configuration: Configuration;
  readonly #file: UsageFile;
  readonly #onError: (error: unknown) => void;
  #bySource = new Map<string, Map<string, Use>>();
  #unlisted = NO_USES;
  #saveTimer: NodeJS.Timeout | undefined;

  constructor(home: string, configuration: Configuration, onError: (error: unknown) => void) {
    this.#file = openUsageFile(home);
    this.#configuration = configuration;
    this.#onError = onError;
    configuration.changed.on(() => this.#dropUnwantedText());
  }

  async load(): Promise<void> {
    const stored = await this.#file.read().catch(this.#onError);
    for (const use of stored?.uses ?? []) this.#put(use);
    this.#unlisted = stored?.unlisted ?? NO_USES;
  }

  /** Every use since the statistics were last cleared, also those whose records are gone. */
  total(): Total {
    return totalOf([this.#unlisted, ...this.list()]);
  }

  /** The latest first. */
  list(): Use[] {
    const uses = [...this.#bySource.values()].flatMap((byKey) => [...byKey.values()]);
    return uses.sort((one, other) => other.lastUsed - one.lastUsed);
  }

  /** Makes the measure, from 0 to 1, by which often and lately used items rise. */
  familiarity(now = Date.now()): (entry: Entry) => number {
    return ({ source, item }) => {
      const use = this.#bySource.get(source.id)?.get(item.key);
      if (use === undefined) return 0;
      const often = 1 - 1 / Math.log2(use.count + 2);
      const lately = 0.5 ** (Math.max(now - use.lastUsed, 0) / HALF_LIFE_MS);
      return (often + lately) / 2;
    };
  }

  /** Gives the function that takes it back, for an expansion that was undone or never went in. */
  record({ source, key, typed, text }: Counted, app: App | undefined): () => void {
    const settings = this.#configuration.settings;
    const isExcluded = fitsApp({ apps: settings.statistics_excluded_apps }, app);
    if (!settings.statistics || isExcluded) return () => undefined;

    const before = this.#bySource.get(source.id)?.get(key);
    const keystrokesSaved = Math.max(text.length - typed.length, 0);
    const after: Use = {
      source: source.id,
      sourceTitle: source.title,
      key,
      ...totalOf([before ?? NO_USES, { count: 1, keystrokesSaved }]),
      lastUsed: Date.now(),
      text: settings.statistics_keep_text ? text.slice(0, LONGEST_KEPT_TEXT) : undefined,
    };
    this.#put(after);
    this.#saveSoon();

    let isTakenBack = false;
    return () => {
      const now = this.#bySource.get(source.id)?.get(key);
      if (isTakenBack || now === undefined) return;
      isTakenBack = true;
      const less = totalOf([now, { count: -1, keystrokesSaved: -keystrokesSaved }]);
      if (less.count === 0) this.#drop(now);
      else this.#put(now === after && before ? before : { ...now, ...less });
      this.#saveSoon();
    };
  }

  async clear(): Promise<void> {
    this.#bySource.clear();
    this.#unlisted = NO_USES;
    this.#saveSoon();
    await this.flush();
  }

  /** Drops the records of an extension that has been uninstalled. */
  keepOnly(installed: readonly Package[]): void {
    const identifiers = new Set(installed.map(({ manifest }) => manifest.identifier));
    const gone = this.list().filter(({ source }) => !identifiers.has(source.split("/")[0] ?? ""));
    this.#unlist(gone);
    if (gone.length > 0) this.#saveSoon();
  }

  async flush(): Promise<void> {
    if (this.#saveTimer === undefined) return;
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    this.#unlist(this.list().slice(MOST_RECORDS));
    const current = { uses: this.list(), unlisted: this.#unlisted };
    await this.#file.update((stored) => void Object.assign(stored, current)).catch(this.#onError);
  }

  #unlist(uses: readonly Use[]): void {
    this.#unlisted = totalOf([this.#unlisted, ...uses]);
    for (const use of uses) this.#drop(use);
  }

  #drop({ source, key }: Use): void {
    this.#bySource.get(source)?.delete(key);
  }

  #dropUnwantedText(): void {
    if (this.#configuration.settings.statistics_keep_text) return;
    const withText = this.list().filter(({ text }) => text !== undefined);
    for (const use of withText) this.#put({ ...use, text: undefined });
    if (withText.length > 0) this.#saveSoon();
  }

  #put(use: Use): void {
    const byKey = this.#bySource.get(use.source) ?? new Map<string, Use>();
    this.#bySource.set(use.source, byKey.set(use.key, use));
  }

  #saveSoon(): void {
    this.#saveTimer ??= setTimeout(() => void this.flush(), SAVE_AFTER_MS).unref();
    this.changed.emit();
  }
}
