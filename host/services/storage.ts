import { TabextError } from "@tabext/sdk";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import * as v from "valibot";
import { Key } from "../extensions/from-extension.ts";
import { unlessMissing } from "../os/file-errors.ts";
import { StoredFile } from "../storage/stored-file.ts";
import { perExtension, type ServiceTable } from "./table.ts";

/** Characters of keys and JSON values. */
const MAX_SIZE = 5_000_000;
const MAX_KEYS = 10_000;

interface Change {
  key: string;
  /** `undefined` deletes. */
  json: string | undefined;
  isRefused?: boolean;
}

function entrySize(key: string, json: string | undefined): number {
  return json === undefined ? 0 : key.length + json.length;
}

/** Applies those changes that fit, and marks the others. */
function applyChanges(entries: Map<string, string>, changes: readonly Change[]): void {
  let size = Array.from(entries).reduce((sum, [key, json]) => sum + entrySize(key, json), 0);
  for (const change of changes) {
    const { key, json } = change;
    const growth = entrySize(key, json) - entrySize(key, entries.get(key));
    const hasNoRoom = size + growth > MAX_SIZE || (!entries.has(key) && entries.size >= MAX_KEYS);
    change.isRefused = growth > 0 && hasNoRoom;
    if (change.isRefused) continue;
    size += growth;
    if (json === undefined) entries.delete(key);
    else entries.set(key, json);
  }
}

/** One extension's storage. Changes that come during a write share the next one. */
class Store {
  readonly #file: StoredFile<{ entries: [string, string][] }>;
  #cache: { stamp: string; entries: Promise<Map<string, string>> } | undefined;
  #batch: { changes: Change[]; written: Promise<unknown> } | undefined;
  #lastWrite: Promise<unknown> = Promise.resolve();

  constructor(dataFolder: string) {
    this.#file = new StoredFile(join(dataFolder, "storage.json"), {
      version: 1,
      schema: v.object({ entries: v.array(v.tuple([v.string(), v.string()])) }),
      empty: () => ({ entries: [] }),
    });
  }

  async read(): Promise<Map<string, string>> {
    await this.#lastWrite;
    // A command may have changed the file under a running host.
    const facts = await unlessMissing(stat(this.#file.path));
    const stamp = `${facts?.ino} ${facts?.ctimeMs} ${facts?.size}`;
    if (this.#cache?.stamp !== stamp) {
      this.#cache = { stamp, entries: this.#file.read().then(({ entries }) => new Map(entries)) };
    }
    return this.#cache.entries;
  }

  async change(change: Change): Promise<void> {
    if (!this.#batch) {
      const changes: Change[] = [];
      this.#batch = { changes, written: this.#lastWrite.then(() => this.#write(changes)) };
      this.#lastWrite = this.#batch.written.catch(() => undefined);
    }
    this.#batch.changes.push(change);
    await this.#batch.written;
    if (change.isRefused) {
      const limit = `${MAX_SIZE / 1e6} MB in ${MAX_KEYS} keys`;
      throw new TabextError("limit", `Storage holds at most ${limit}. Keep more in $DATA files.`);
    }
  }

  async #write(changes: readonly Change[]): Promise<void> {
    this.#batch = undefined;
    this.#cache = undefined;
    await this.#file.update((data) => {
      const entries = new Map(data.entries);
      applyChanges(entries, changes);
      data.entries = Array.from(entries);
    });
  }
}

export function addStorageService(table: ServiceTable): void {
  const storeOf = perExtension((extension) => new Store(extension.dataFolder));
  const JsonText = v.string("Only a JSON value can be stored");

  table.add("storage.get", v.object({ key: Key }), async ({ key }, { extension }) => {
    const entries = await storeOf(extension).read();
    return entries.get(key);
  });
  table.add("storage.keys", v.undefined(), async (_params, { extension }) => {
    const entries = await storeOf(extension).read();
    return Array.from(entries.keys());
  });
  table.add("storage.set", v.object({ key: Key, json: JsonText }), (change, { extension }) =>
    storeOf(extension).change(change),
  );
  table.add("storage.delete", v.object({ key: Key }), ({ key }, { extension }) =>
    storeOf(extension).change({ key, json: undefined }),
  );
}
