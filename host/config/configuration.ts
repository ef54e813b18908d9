import {
  type ConfigEdit,
  type ConfigLayer,
  type Problem,
  type SettingDeclaration,
  TabextError,
} from "@tabext/sdk";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Emitter } from "../base/emitter.ts";
import { watchFile } from "../storage/watch.ts";
import { ConfigFile } from "./config-file.ts";
import { PROJECT_FILES, projectFileIn } from "./project-root.ts";
import { defaultsOf, hostsOwn, knownSettings, readHostKeys } from "./read-settings.ts";
import { DEFAULT_SETTINGS, DEFAULT_TRIGGER, type Settings } from "./settings.ts";

/** The user's `config.json`, with the current project's file over it. */
export class Configuration {
  readonly user: ConfigFile;
  readonly changed = new Emitter();
  trigger = DEFAULT_TRIGGER;
  /** It also holds those that extensions declare. */
  settings: Settings = DEFAULT_SETTINGS;
  /** How text is inserted, whatever an extension means by the same names. */
  insertion: Pick<Settings, "insert" | "key_delay" | "app_insertion"> = DEFAULT_SETTINGS;
  /** Likewise, so that an extension's default never becomes the proxy. */
  network: Pick<Settings, "proxy" | "no_proxy"> = DEFAULT_SETTINGS;
  /** The sidebar's categories, when the user has listed them. */
  providers: readonly string[] | undefined;
  problems: readonly Problem[] = [];
  #project: ConfigFile | undefined;
  #projectRoot: string | undefined;
  #isWatching = false;
  #unwatch: (() => void)[] = [];
  #lastReload: Promise<void> | undefined;
  #known = knownSettings([]);
  #extensionKeys: readonly string[] = [];
  #hasNewSettings = false;

  constructor(home: string) {
    const lastGood = join(home, "cache", "config.last-good.json");
    this.user = new ConfigFile(join(home, "config.json"), lastGood);
  }

  file(layer: ConfigLayer): ConfigFile | undefined {
    return layer === "user" ? this.user : this.#project;
  }

  /** Reads both files again. Reloads run one at a time, so the last one sees the last save. */
  reload(): Promise<void> {
    this.#lastReload = Promise.resolve(this.#lastReload).then(() => this.#read());
    return this.#lastReload;
  }

  /** Replaces the settings that extensions declare, and the top-level keys that they read. */
  declare(declared: readonly SettingDeclaration[], keys: readonly string[] = []): void {
    const known = knownSettings(declared);
    if (isDeepStrictEqual([known, keys], [this.#known, this.#extensionKeys])) return;
    this.#known = known;
    this.#extensionKeys = keys;
    this.#hasNewSettings = true;
    if (this.#lastReload) void this.reload();
  }

  /** Resolves once the reloads that were asked for have ended. */
  async settled(): Promise<void> {
    await this.#lastReload;
  }

  async setProject(root: string | undefined): Promise<void> {
    this.#projectRoot = root;
    if (this.#isWatching) this.watch();
    await this.reload();
  }

  async edit(edits: readonly ConfigEdit[]): Promise<void> {
    if (edits.some(({ path }) => typeof path[0] !== "string")) {
      throw new TabextError("invalid", "An edit's path must start with a key.");
    }
    await this.user.edit(edits);
    await this.reload();
  }

  watch(): void {
    this.close();
    this.#isWatching = true;
    const root = this.#projectRoot;
    const projectPaths = root === undefined ? [] : PROJECT_FILES.map((name) => join(root, name));
    const paths = [this.user.path, ...projectPaths];
    this.#unwatch = paths.map((path) => watchFile(path, () => void this.reload()));
  }

  close(): void {
    this.#isWatching = false;
    for (const stop of this.#unwatch.splice(0)) stop();
  }

  async #read(): Promise<void> {
    const projectPath = this.#projectRoot && projectFileIn(this.#projectRoot);
    const isOtherProject = projectPath !== this.#project?.path;
    if (isOtherProject) this.#project = projectPath ? new ConfigFile(projectPath) : undefined;
    const changes = await Promise.all([this.user.load(), this.#project?.load()]);
    if (!isOtherProject && !this.#hasNewSettings && !changes.includes(true)) return;

    const [known, keys] = [this.#known, this.#extensionKeys];
    this.#hasNewSettings = false;
    const user = await readHostKeys(this.user, "user", known, keys);
    const project = this.#project && (await readHostKeys(this.#project, "project", known, keys));
    // A stranger's repository must not change what sets the popup off.
    this.trigger = user.trigger ?? DEFAULT_TRIGGER;
    this.providers = project?.providers ?? user.providers;
    this.settings = { ...defaultsOf(known), ...user.settings, ...project?.settings };
    this.insertion = this.network = hostsOwn(this.settings, known);
    const faults = [this.user, this.#project].flatMap((file) => file?.problems ?? []);
    this.problems = [...faults, ...user.problems, ...(project?.problems ?? [])];
    this.changed.emit();
  }
}
