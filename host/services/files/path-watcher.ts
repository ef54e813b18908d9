import type { WatchOptions } from "@tabext/sdk";
import { type FSWatcher, watch } from "node:fs";
import { posix, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { os } from "../../os/current.ts";
import { isInside, sdkPath } from "../../os/paths.ts";
import { watchFile } from "../../storage/watch.ts";
import type { ScanRequest } from "./scan.ts";
import type { Scanner } from "./scanner.ts";

const SETTLE_MS = 50;
/** Each takes one of the user's inotify watches. Folders past it go unwatched, deepest first. */
const MAX_FOLDERS = 20_000;
const FOLDERS_PER_TURN = 50;

function split(joined: string): string[] {
  return joined === "" ? [] : joined.split("\0");
}

/** Watches a file or a folder, which need not exist, and reports relative paths in bursts. */
export class PathWatcher {
  readonly #request: ScanRequest;
  readonly #scanner: Scanner;
  readonly #report: (paths: string[]) => void;
  readonly #closed = new AbortController();
  /** By path relative to the root, whose own is empty. */
  readonly #folders = new Map<string, FSWatcher>();
  readonly #changed = new Set<string>();
  #isFlushDue = false;
  #stopWatchingRoot: (() => void) | undefined;

  constructor(
    { recursive, ...request }: ScanRequest & WatchOptions,
    scanner: Scanner,
    report: (paths: string[]) => void,
  ) {
    this.#request = recursive ? request : { ...request, depth: 0 };
    this.#scanner = scanner;
    this.#report = report;
  }

  async start(): Promise<void> {
    this.#stopWatchingRoot = watchFile(this.#request.root, () => this.#note(""));
    await this.#watchAfresh();
  }

  close(): void {
    this.#closed.abort();
    this.#stopWatchingRoot?.();
    this.#unwatch(() => true);
  }

  #note(path: string): void {
    this.#changed.add(path);
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    setTimeout(() => void this.#flush(), SETTLE_MS).unref();
  }

  async #flush(): Promise<void> {
    const changed = Array.from(this.#changed);
    this.#changed.clear();
    // When it cannot be told what changed, the root stands for anything.
    const paths = await this.#follow(changed).catch(() => [""]);
    if (this.#closed.signal.aborted) return;
    if (paths.length > 0) this.#report(paths);
    this.#isFlushDue = false;
    const [next] = this.#changed;
    if (next !== undefined) this.#note(next);
  }

  /** Brings the watches up to date, and gives the paths to report. */
  async #follow(changed: string[]): Promise<string[]> {
    if (changed.includes("")) return this.#watchAfresh().then(() => [""]);
    // A watched folder that is named here may have been moved, removed or replaced.
    const stale = changed.filter((path) => this.#folders.has(path));
    for (const path of stale) this.#unwatch((folder) => isInside(folder, path));
    const found = await this.#scanAndWatch(changed);
    return [...new Set(found)];
  }

  async #watchAfresh(): Promise<void> {
    this.#unwatch(() => true);
    if (!this.#watch("")) return;
    if (this.#request.depth !== 0 && !os.watchesTrees) await this.#scanAndWatch(undefined);
  }

  /** Gives the changed paths that are not ignored, and the files inside changed folders. */
  async #scanAndWatch(changed: string[] | undefined): Promise<string[]> {
    const request = { ...this.#request, ...(changed ? { changed } : { foldersOnly: true }) };
    const result = await this.#scanner.scan(request, this.#closed.signal);
    const added = await this.#watchAll(split(result.folders));
    // What appeared between the scan and the watch raised no event, so look again.
    if (added > 0) return this.#scanAndWatch(changed);
    return changed ? [...split(result.changed), ...split(result.files)] : [];
  }

  async #watchAll(folders: string[]): Promise<number> {
    if (os.watchesTrees) return 0;
    const fresh = folders.filter((folder) => !this.#folders.has(folder));
    const room = MAX_FOLDERS - this.#folders.size;
    if (fresh.length > room) fresh.sort((a, b) => a.length - b.length).splice(room);
    let added = 0;
    for (const [index, folder] of fresh.entries()) {
      if (index % FOLDERS_PER_TURN === 0) await nextTurn();
      if (this.#watch(folder)) added++;
    }
    return added;
  }

  #watch(folder: string): boolean {
    if (this.#closed.signal.aborted || this.#folders.has(folder)) return false;
    const options = { persistent: false, recursive: os.watchesTrees && this.#request.depth !== 0 };
    const onEvent = (_event: string, name: string | null): void => {
      // `.` is the folder itself, of which the watch on its parent tells.
      if (name !== ".") this.#note(name ? posix.join(folder, sdkPath(name)) : folder);
    };
    try {
      const watcher = os.withFolderSync(resolve(this.#request.root, folder), (path) =>
        watch(os.watchesTrees ? path : `${path}/.`, options, onEvent),
      );
      watcher.on("error", () => this.#note(folder));
      this.#folders.set(folder, watcher);
      return true;
    } catch {
      // It is gone, no folder, a link now or closed to the user, or the system has no watches left.
      return false;
    }
  }

  #unwatch(isStale: (folder: string) => boolean): void {
    for (const [folder, watcher] of this.#folders) {
      if (!isStale(folder)) continue;
      watcher.close();
      this.#folders.delete(folder);
    }
  }
}
