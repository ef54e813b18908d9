import {
  type App,
  type ConfigEdit,
  type ConfigLayer,
  type Problem,
  TabextError,
} from "@tabext/sdk";
import { join } from "node:path";
import type { PopupStyle } from "../engine/popup-view.ts";
import { Emitter } from "../system/emitter.ts";
import { watchFile } from "../system/watch.ts";
import { ConfigFile } from "./config-file.ts";
import { member } from "./jsonc.ts";
import { PROJECT_FILES, projectFileIn } from "./project-root.ts";
import { readHostKeys } from "./read-settings.ts";
import {
  DEFAULT_SETTINGS,
  DEFAULT_TRIGGER,
  popupStyle,
  POSITIONS,
  type Settings,
} from "./settings.ts";

/** The user's `config.json`, with the current project's file over it. */
export class Configuration {
  readonly user: ConfigFile;
  readonly changed = new Emitter();
  trigger = DEFAULT_TRIGGER;
  settings: Settings = DEFAULT_SETTINGS;
  /** The sidebar's categories, when the user has listed them. */
  providers: readonly string[] | undefined;
  problems: readonly Problem[] = [];
  #project: ConfigFile | undefined;
  #projectRoot: string | undefined;
  #isWatching = false;
  #unwatch: (() => void)[] = [];
  #lastReload: Promise<void> = Promise.resolve();

  constructor(home: string) {
    const lastGood = join(home, "cache", "config.last-good.json");
    this.user = new ConfigFile(join(home, "config.json"), lastGood);
  }

  file(layer: ConfigLayer): ConfigFile | undefined {
    return layer === "user" ? this.user : this.#project;
  }

  /** Reads both files again. Reloads run one at a time, so the last one sees the last save. */
  reload(): Promise<void> {
    this.#lastReload = this.#lastReload.then(() => this.#read());
    return this.#lastReload;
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

  /** An app's entry in `app_snippets` may give the popup a place of its own. */
  popupStyle(app: App | undefined): PopupStyle {
    const names = [app?.id, app?.name].flatMap((name) => (name ? [name.toLowerCase()] : []));
    const entries = [this.#project, this.user].flatMap((file) => file?.get("app_snippets") ?? []);
    const positions = entries
      .filter((entry) =>
        ["bundle_id", "app_name"].some((key) =>
          names.includes(String(member(entry, key)).toLowerCase()),
        ),
      )
      .map((entry) => String(member(entry, "popup_position")).toLowerCase());
    const position = positions.flatMap((each) => POSITIONS.filter((known) => known === each))[0];
    return popupStyle(this.settings, position);
  }

  async #read(): Promise<void> {
    const projectPath = this.#projectRoot && projectFileIn(this.#projectRoot);
    const isOtherProject = projectPath !== this.#project?.path;
    if (isOtherProject) this.#project = projectPath ? new ConfigFile(projectPath) : undefined;
    const changes = await Promise.all([this.user.load(), this.#project?.load()]);
    if (!isOtherProject && !changes.includes(true)) return;

    const user = await readHostKeys(this.user, "user");
    const project = this.#project && (await readHostKeys(this.#project, "project"));
    // A stranger's repository must not change what sets the popup off.
    this.trigger = user.trigger ?? DEFAULT_TRIGGER;
    this.providers = project?.providers ?? user.providers;
    this.settings = { ...DEFAULT_SETTINGS, ...user.settings, ...project?.settings };
    const faults = [this.user.fault, this.#project?.fault].filter((fault) => fault !== undefined);
    this.problems = [...faults, ...user.problems, ...(project?.problems ?? [])];
    this.changed.emit();
  }
}
