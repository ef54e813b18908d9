import type { App } from "@tabext/sdk";
import { join } from "node:path";
import * as v from "valibot";
import { Emitter } from "../base/emitter.ts";
import type { Configuration } from "../config/configuration.ts";
import { familiarityOf, frecency } from "../engine/search/frecency.ts";
import { type Entry, fitsApp, type SourceInfo } from "../engine/search/item-index.ts";
import type { Package } from "../packages/package.ts";
import { StoredFile } from "../storage/stored-file.ts";

const MOST_RECORDS = 5000;
const LONGEST_KEPT_TEXT = 2000;
const SAVE_AFTER_MS = 2000;
const MOST_APPS_OF_A_RECORD = 8;

const TotalSchema = v.object({ count: v.number(), keystrokesSaved: v.number() });

const AppUseSchema = v.object({
  id: v.string(),
  name: v.string(),
  count: v.number(),
  lastUsed: v.number(),
});

const UseSchema = v.object({
  source: v.string(),
  sourceTitle: v.string(),
  /** For a live source's answer, whose key may repeat what was typed, its `countedAs` or nothing. */
  key: v.string(),
  ...TotalSchema.entries,
  lastUsed: v.number(),
  /** The last expansion, when the user has chosen to keep it. */
  text: v.optional(v.string()),
  /** The apps that it was last used in, the latest first. Versions 1 and 2 kept none. */
  apps: v.optional(v.array(AppUseSchema)),
});

const NO_USES: Total = { count: 0, keystrokesSaved: 0 };

const StoredSchema = v.object({
  uses: v.array(UseSchema),
  /** The sum of the records that have been dropped. Version 1 kept none. */
  unlisted: v.optional(TotalSchema, NO_USES),
});

type Total = v.InferOutput<typeof TotalSchema>;
type AppUse = v.InferOutput<typeof AppUseSchema>;
export type Use = v.InferOutput<typeof UseSchema>;
type UsageFile = StoredFile<v.InferOutput<typeof StoredSchema>>;

function totalOf(parts: readonly Total[]): Total {
  return {
    count: parts.reduce((sum, { count }) => sum + count, 0),
    keystrokesSaved: parts.reduce((sum, { keystrokesSaved }) => sum + keystrokesSaved, 0),
  };
}

function useIn(use: Use | undefined, app: App | undefined): AppUse | undefined {
  return use?.apps?.find(({ id }) => id === app?.id);
}

function appsWithOneMore(use: Use | undefined, app: App | undefined, now: number): Use["apps"] {
  if (app === undefined) return use?.apps;
  const count = (useIn(use, app)?.count ?? 0) + 1;
  const others = use?.apps?.filter(({ id }) => id !== app.id) ?? [];
  const latest = { id: app.id, name: app.name, count, lastUsed: now };
  return [latest, ...others].slice(0, MOST_APPS_OF_A_RECORD);
}

function appsWithOneLess({ apps }: Use, app: App | undefined): Use["apps"] {
  return apps
    ?.map((each) => (each.id === app?.id ? { ...each, count: each.count - 1 } : each))
    .filter(({ count }) => count > 0);
}

export function openUsageFile(home: string): UsageFile {
  return new StoredFile(join(home, "usage.json"), {
    version: 3,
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

/** An item that has been used, and by how much it rises for that. */
export interface Habit extends Pick<Use, "source" | "key"> {
  familiarity: number;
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
    configuration.changed.on(() => this.#dropUnwanted());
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

  /** Those of this app first, by how often and how lately, and then the latest first. */
  habits(app: App | undefined, now = Date.now()): Habit[] {
    if (!this.#configuration.settings.statistics) return [];
    const habits = this.list().map((use) => {
      const inApp = useIn(use, app);
      const familiarity = familiarityOf(use, inApp, now);
      return { source: use.source, key: use.key, familiarity, here: frecency(inApp, now) };
    });
    return habits.toSorted((one, other) => other.here - one.here);
  }

  /** Gives the function that takes it back, for an expansion that was undone or never went in. */
  record({ source, key, typed, text }: Counted, app: App | undefined): () => void {
    const settings = this.#configuration.settings;
    if (!settings.statistics || this.#isExcluded(app)) return () => undefined;

    const before = this.#bySource.get(source.id)?.get(key);
    const keystrokesSaved = Math.max(text.length - typed.length, 0);
    const lastUsed = Date.now();
    const after: Use = {
      source: source.id,
      sourceTitle: source.title,
      key,
      ...totalOf([before ?? NO_USES, { count: 1, keystrokesSaved }]),
      lastUsed,
      apps: appsWithOneMore(before, app, lastUsed),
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
      else if (now === after && before) this.#put(before);
      else this.#put({ ...now, ...less, apps: appsWithOneLess(now, app) });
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

  #isExcluded(app: App | undefined): boolean {
    return fitsApp({ apps: this.#configuration.settings.statistics_excluded_apps }, app);
  }

  /** Erases the texts and the names of apps that the settings no longer allow. */
  #dropUnwanted(): void {
    const keepsText = this.#configuration.settings.statistics_keep_text;
    let hasDropped = false;
    for (const use of this.list()) {
      const text = keepsText ? use.text : undefined;
      const apps = use.apps?.filter((app) => !this.#isExcluded(app));
      if (text === use.text && apps?.length === use.apps?.length) continue;
      this.#put({ ...use, text, apps });
      hasDropped = true;
    }
    if (hasDropped) this.#saveSoon();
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
