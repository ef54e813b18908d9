import type { Disposable } from "@tabext/sdk";
import type { Listing, Scan } from "../listing.ts";
import { watchRoot } from "../project-files.ts";
import { commandItems, type Runner } from "./target.ts";
import { TaskFiles } from "./task-files.ts";

/** For each runner, since the whole extension may have 256 watches. */
const MAX_WATCHES = 60;

/** Any change may add or remove an include, so each is followed by a new set of watches. */
async function watchTaskFiles(
  scan: Scan,
  runner: Runner,
  onChange: () => void,
): Promise<Disposable[]> {
  const watchers = new Map<string, Disposable>();

  async function watchOnly(paths: readonly string[]): Promise<void> {
    for (const [path, watcher] of watchers) {
      if (paths.includes(path)) continue;
      watcher.dispose();
      watchers.delete(path);
    }
    for (const path of paths.filter((each) => !watchers.has(each))) {
      watchers.set(path, await scan.tabext.files.watch(`${scan.root}/${path}`, onFileChange));
    }
  }

  async function watchIncluded(): Promise<void> {
    const files = new TaskFiles(scan, runner);
    // A file that cannot be read is reported by `list`.
    await files.readTargets().catch(() => undefined);
    await watchOnly([...files.consulted].slice(0, MAX_WATCHES));
  }

  let latest = Promise.resolve();
  let isDisposed = false;

  function enqueue(work: () => Promise<void>): Promise<void> {
    latest = latest.then(work).catch(() => undefined);
    return latest;
  }

  function onFileChange(): void {
    if (!isDisposed) void enqueue(watchIncluded).then(onChange);
  }

  function dispose(): void {
    isDisposed = true;
    void enqueue(() => watchOnly([]));
  }

  const anyFileName = new RegExp(runner.fileNames.map(({ source }) => source).join("|"), "i");
  const inRoot = await watchRoot(scan, anyFileName, onFileChange);
  await enqueue(watchIncluded);
  return [...inRoot, { dispose }];
}

export function targetListing(runner: Runner): Listing {
  const { command } = runner;
  return {
    source: command,
    category: "scripts",
    async list(scan) {
      const files = new TaskFiles(scan, runner);
      const targets = await files.readTargets();
      await scan.tabext.ui.setProblems(`${command} encoding`, files.warnings);
      return commandItems(command, command, targets);
    },
    watch: (scan, onChange) => watchTaskFiles(scan, runner, onChange),
  };
}
