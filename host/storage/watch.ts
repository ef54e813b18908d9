import { existsSync, type FSWatcher, realpathSync, watch } from "node:fs";
import { dirname, relative, sep } from "node:path";

/** An editor's save is several events. */
const SETTLE_MS = 30;

function nearestExistingFolder(path: string): string {
  const parent = dirname(path);
  return existsSync(parent) ? parent : nearestExistingFolder(parent);
}

/** Watches the folder, not the file, so that a save through a rename is seen too. */
function watchEntry(path: string, onEvent: () => void): FSWatcher | undefined {
  const folder = nearestExistingFolder(path);
  const entry = relative(folder, path).split(sep)[0];
  try {
    // On Windows, a watch through a short name such as PROGRA~1 can abort the process.
    const watcher = watch(realpathSync.native(folder), { persistent: false }, (_event, name) => {
      if (name === null || name === entry || !existsSync(folder)) onEvent();
    });
    return watcher.on("error", onEvent);
  } catch {
    // An unreadable folder cannot be watched, and nothing in it can be read either.
    return undefined;
  }
}

/** Reports saves to a file, which may be a link or not exist yet. Gives the function that stops. */
export function watchFile(path: string, onChange: () => void): () => void {
  let watchers: (FSWatcher | undefined)[] = [];
  let timer: NodeJS.Timeout | undefined;

  function stop(): void {
    clearTimeout(timer);
    for (const watcher of watchers) watcher?.close();
  }

  function start(): void {
    const paths = new Set([path, existsSync(path) ? realpathSync(path) : path]);
    watchers = [...paths].map((each) => watchEntry(each, settle));
  }

  function settle(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      // The link's target or the nearest folder may be another one now.
      stop();
      start();
      onChange();
    }, SETTLE_MS).unref();
  }

  start();
  return stop;
}
