import type { Disposable, WalkOptions } from "@tabext/sdk";
import type { Scan } from "./listing.ts";
import { baseName } from "./project-files.ts";

/** With more changes than this in one burst, a new walk costs less than looking at each. */
const MAX_CHANGES_TO_INSPECT = 50;

interface Subscriber {
  /** The names of the files whose content matters to it. */
  names: RegExp | undefined;
  onChange(): void;
}

/** Git's own folder is never part of a project, whatever `ignore_patterns` says. */
export function walkOptions({ settings }: Scan, gitignore: boolean): WalkOptions {
  return { depth: settings.scanDepth, ignore: [...settings.ignorePatterns, ".git"], gitignore };
}

/** A project's files. Those who ask at the same time share one walk, and all share one watcher. */
class Tree {
  readonly #scan: Scan;
  readonly #subscribers = new Set<Subscriber>();
  #watcher: Promise<Disposable> | undefined;
  #walk: Promise<string[]> | undefined;
  #known: readonly string[] = [];

  constructor(scan: Scan) {
    this.#scan = scan;
  }

  async paths(): Promise<string[]> {
    const { tabext, root } = this.#scan;
    const walk = (this.#walk ??= tabext.files.walk(root, walkOptions(this.#scan, true)));
    try {
      const paths = await walk;
      this.#known = paths;
      return paths;
    } finally {
      if (this.#walk === walk) this.#walk = undefined;
    }
  }

  async watch(onChange: () => void, names?: RegExp): Promise<Disposable> {
    const { tabext, root } = this.#scan;
    const subscriber = { names, onChange };
    const options = { ...walkOptions(this.#scan, true), recursive: true };
    this.#subscribers.add(subscriber);
    this.#watcher ??= tabext.files.watch(root, (paths) => void this.#announce(paths), options);
    try {
      await this.#watcher;
    } catch (error) {
      this.#subscribers.delete(subscriber);
      this.#watcher = undefined;
      throw error;
    }
    return { dispose: () => this.#unsubscribe(subscriber) };
  }

  #unsubscribe(subscriber: Subscriber): void {
    this.#subscribers.delete(subscriber);
    if (this.#subscribers.size > 0) return;
    void this.#watcher?.then((watcher) => watcher.dispose());
    this.#watcher = undefined;
    this.#known = [];
  }

  async #announce(changed: readonly string[]): Promise<void> {
    const isReshaped = await this.#changesShape(changed).catch(() => true);
    if (isReshaped) this.#walk = undefined;
    for (const { names, onChange } of this.#subscribers) {
      if (isReshaped || changed.some((path) => names?.test(baseName(path)))) onChange();
    }
  }

  /** False for a save, which is most changes: it adds and removes nothing. */
  async #changesShape(changed: readonly string[]): Promise<boolean> {
    if (this.#walk || changed.length > MAX_CHANGES_TO_INSPECT) return true;
    for (const path of changed) {
      if (baseName(path) === ".gitignore") return true;
      const relative = path.slice(this.#scan.root.length + 1);
      const asFolder = `${relative}/`;
      const info = await this.#scan.tabext.files.stat(path);
      const wasThere = this.#known.some((each) => each === relative || each.startsWith(asFolder));
      if (info?.type === "folder" || wasThere !== (info !== undefined)) return true;
    }
    return false;
  }
}

/** Keeps the tree of the latest project and settings. */
export class Trees {
  #latest: { identity: string; tree: Tree } | undefined;

  of(scan: Scan): Tree {
    const identity = JSON.stringify([scan.root, walkOptions(scan, true)]);
    if (this.#latest?.identity !== identity) this.#latest = { identity, tree: new Tree(scan) };
    return this.#latest.tree;
  }
}
