import { type Config, type Disposable, type Item, messageOf, type Tabext } from "@tabext/sdk";

/** The settings that shape a listing. */
export interface Settings {
  scanDepth: number;
  ignorePatterns: readonly string[];
  includePaths: readonly string[];
  /** 0 keeps every branch. */
  maxBranchAgeDays: number;
  insertsNameOnly: boolean;
}

/** The host has checked each value, and filled in the defaults. */
async function readSettings(config: Config): Promise<Settings> {
  const settings = await config.settings();
  const strings = (name: string): string[] => [settings[name] ?? []].flat().map(String);
  return {
    scanDepth: Number(settings["scan_depth"]),
    ignorePatterns: strings("ignore_patterns"),
    includePaths: strings("include_paths"),
    maxBranchAgeDays: Number(settings["max_branch_age_days"]),
    insertsNameOnly: settings["file_insertion_mode"] === "filenameOnly",
  };
}

/** Whether the `providers` list, where there is one, has the category. */
async function isCategoryOn(config: Config, category: string): Promise<boolean> {
  const { user, project } = await config.get("providers");
  const providers = project ?? user;
  return !Array.isArray(providers) || providers.some((id) => String(id).toLowerCase() === category);
}

/** One project, under one set of settings. */
export interface Scan {
  tabext: Tabext;
  root: string;
  settings: Settings;
}

/** One kind of thing that a project has. */
export interface Listing {
  /** The id and the category of its source in the config. */
  source: string;
  category: string;
  list(scan: Scan): Promise<Item[]>;
  /** Calls `onChange` whenever `list` may give something else. */
  watch(scan: Scan, onChange: () => void): Promise<Disposable[]>;
}

interface Subscription extends Disposable {
  first: Promise<Item[]>;
}

/** Lists once, and again after each change. Changes during a listing add one more, not one each. */
function subscribe(
  listing: Listing,
  scan: Scan,
  publish: (items: Item[]) => Promise<void>,
): Subscription {
  const { extension, ui } = scan.tabext;
  let isDisposed = false;
  let isQueued = false;

  async function report(error?: unknown): Promise<void> {
    const messages = error === undefined ? [] : [messageOf(error)];
    const problems = messages.map((message) => ({ severity: "warning" as const, message }));
    await ui.setProblems(listing.source, problems);
  }

  async function listAgain(): Promise<void> {
    isQueued = false;
    if (isDisposed) return;
    const items = await listing.list(scan);
    if (!isDisposed) await publish(items);
  }

  function onChange(): void {
    if (isQueued) return;
    isQueued = true;
    // A file that is broken in mid-edit keeps its last good items.
    queue = queue.then(listAgain).then(() => report(), report);
  }

  // Watching starts first, so that nothing is missed between the two.
  const watching = extension.resident ? listing.watch(scan, onChange) : Promise.resolve([]);
  const watchers = watching.catch((error: unknown) => report(error).then(() => []));
  const first = watchers.then(() => listing.list(scan));
  let queue: Promise<unknown> = first.catch(() => undefined);

  return {
    first,
    dispose() {
      isDisposed = true;
      void watchers.then((all) => all.forEach((watcher) => watcher.dispose()));
      void report();
    },
  };
}

/** Serves a listing as a source. Nothing is read or watched until the host asks for its items. */
export function serveListing(tabext: Tabext, listing: Listing): void {
  let current: { scan: Scan; subscription: Subscription | undefined } | undefined;

  async function readScan(): Promise<Scan | undefined> {
    const settings = await readSettings(tabext.config);
    const project = await tabext.projects.current();
    return project && { tabext, root: project.root, settings };
  }

  function follow(scan: Scan): Promise<Item[]> {
    current?.subscription?.dispose();
    const subscription = subscribe(listing, scan, (items) => source.setItems(items));
    current = { scan, subscription };
    return subscription.first;
  }

  async function onConfigChange(): Promise<void> {
    if (!current) return;
    const isOn = await isCategoryOn(tabext.config, listing.category);
    const scan = await readScan();
    // The host asks for another project's items when it needs them.
    if (!isOn || scan?.root !== current.scan.root) {
      current.subscription?.dispose();
      current.subscription = undefined;
      return;
    }
    const hasSameSettings = JSON.stringify(scan.settings) === JSON.stringify(current.scan.settings);
    if (current.subscription && hasSameSettings) return;
    const items = await follow(scan).catch(() => []);
    if (current.scan === scan) await source.setItems(items);
  }

  const source = tabext.sources.register(listing.source, {
    async load() {
      const scan = await readScan();
      return scan ? follow(scan) : [];
    },
  });
  tabext.config.onChange(() => void onConfigChange());
}
