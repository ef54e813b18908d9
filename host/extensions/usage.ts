import type { App } from "@tabext/sdk";
import { join } from "node:path";
import * as v from "valibot";
import type { Configuration } from "../config/configuration.ts";
import { type Entry, fitsApp } from "../engine/search/item-index.ts";
import { Emitter } from "../system/emitter.ts";
import { StoredFile } from "../system/stored-file.ts";

const UseSchema = v.object({
  source: v.string(),
  sourceTitle: v.string(),
  /** Empty for the answers of a live source, whose keys may repeat what was typed. */
  key: v.string(),
  count: v.number(),
  lastUsed: v.number(),
  keystrokesSaved: v.number(),
  /** The last expansion, when the user has chosen to keep it. */
  text: v.optional(v.string()),
});

export type Use = v.InferOutput<typeof UseSchema>;

const MOST_RECORDS = 5000;
const LONGEST_KEPT_TEXT = 2000;
const SAVE_AFTER_MS = 2000;
const HALF_LIFE_MS = 7 * 24 * 3600_000;

function openFile(home: string): StoredFile<{ uses: Use[] }> {
  const schema = v.object({ uses: v.array(UseSchema) });
  return new StoredFile<{ uses: Use[] }>(join(home, "usage.json"), {
    version: 1,
    schema,
    empty: () => ({ uses: [] }),
  });
}

/** Erases the stored records of an extension that is being uninstalled. */
export async function forgetUsage(home: string, identifier: string): Promise<void> {
  const file = openFile(home);
  const isOthers = ({ source }: Use): boolean => !source.startsWith(`${identifier}/`);
  if ((await file.read()).uses.every(isOthers)) return;
  await file.update((stored) => void (stored.uses = stored.uses.filter(isOthers)));
}

/** How often and how lately each item was used. It stays on this machine. */
export class Usage {
  readonly changed = new Emitter();
  readonly #configuration: Configuration;
  readonly #file: StoredFile<{ uses: Use[] }>;
  readonly #onError: (error: unknown) => void;
  #bySource = new Map<string, Map<string, Use>>();
  #saveTimer: NodeJS.Timeout | undefined;

  constructor(home: string, configuration: Configuration, onError: (error: unknown) => void) {
    this.#file = openFile(home);
    this.#configuration = configuration;
    this.#onError = onError;
    configuration.changed.on(() => this.#dropUnwantedText());
  }

  async load(): Promise<void> {
    const stored = await this.#file.read().catch(this.#onError);
    for (const use of stored?.uses ?? []) this.#put(use);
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

  record(entry: Entry, expansion: { typed: string; text: string; app: App | undefined }): void {
    const settings = this.#configuration.settings;
    const isExcluded = fitsApp({ apps: settings.statistics_excluded_apps }, expansion.app);
    if (!settings.statistics || isExcluded) return;

    const { id: source, title: sourceTitle } = entry.source;
    const key = entry.isLive ? "" : entry.item.key;
    const before = this.#bySource.get(source)?.get(key);
    const saved = Math.max(expansion.text.length - expansion.typed.length, 0);
    this.#put({
      source,
      sourceTitle,
      key,
      count: (before?.count ?? 0) + 1,
      lastUsed: Date.now(),
      keystrokesSaved: (before?.keystrokesSaved ?? 0) + saved,
      text: settings.statistics_keep_text ? expansion.text.slice(0, LONGEST_KEPT_TEXT) : undefined,
    });
    this.#saveSoon();
  }

  async clear(): Promise<void> {
    this.#bySource.clear();
    this.#saveSoon();
    await this.flush();
  }

  /** Drops the records of an extension that has been uninstalled. */
  keepOnly(isInstalled: (identifier: string) => boolean): void {
    const gone = [...this.#bySource.keys()].filter(
      (source) => !isInstalled(source.split("/")[0] ?? ""),
    );
    for (const source of gone) this.#bySource.delete(source);
    if (gone.length > 0) this.#saveSoon();
  }

  async flush(): Promise<void> {
    if (this.#saveTimer === undefined) return;
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    const uses = this.list().slice(0, MOST_RECORDS);
    await this.#file.update((stored) => void (stored.uses = uses)).catch(this.#onError);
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
