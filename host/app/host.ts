import { messageOf } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { Configuration } from "../config/configuration.ts";
import { FolderTrust } from "../config/folder-trust.ts";
import { Projects } from "../config/projects.ts";
import { ActionService, providedOptions } from "../contributions/actions/action-service.ts";
import { needsTrust } from "../contributions/macros/library.ts";
import { PopupPlacements } from "../contributions/popup-placements.ts";
import { ProjectTrust } from "../contributions/project-trust.ts";
import { Catalog } from "../contributions/sources/catalog.ts";
import { Usage } from "../contributions/usage.ts";
import { Views } from "../contributions/views.ts";
import { configKeysOf, declaredSettings } from "../extensions/declared-settings.ts";
import type { Extension, Platform } from "../extensions/extension.ts";
import { Problems, THE_HOST } from "../extensions/problems.ts";
import { Registry } from "../extensions/registry.ts";
import { PackageStore } from "../install/store.ts";
import { HttpClient } from "../net/client.ts";
import { ProxyPassword } from "../net/proxy-password.ts";
import { type KnownMacro, macroTable, takenMacroNames } from "../packages/macro-table.ts";
import { expandPath } from "../permissions/files/paths.ts";
import type { Sandbox } from "../sandbox/sandbox.ts";
import { Services } from "../services/table.ts";
import { SecretStore } from "../storage/secret-store.ts";
import { addServices } from "./services.ts";

export interface HostOptions extends Pick<Platform, "resident" | "surface" | "log"> {
  home: string;
  sandbox: Sandbox;
  projectRoot: string | undefined;
  /** The ports of Tabext's own servers, which no extension may reach. */
  ownPorts(): Promise<readonly number[]>;
}

/** A process that keeps dying must not be restarted in a tight loop. */
const REVIVE_AFTER_MS = 200;
const LISTENER_PATIENCE_MS = 3000;

/** The extensions and all that they contribute. `start` and every other command share it. */
export class Host {
  readonly home: string;
  readonly problems = new Problems();
  readonly secrets = new SecretStore();
  readonly services = new Services();
  readonly store: PackageStore;
  readonly configuration: Configuration;
  readonly proxyPassword: ProxyPassword;
  readonly http: HttpClient;
  readonly projects: Projects;
  readonly folders: FolderTrust;
  readonly registry: Registry;
  readonly catalog: Catalog;
  readonly trust: ProjectTrust;
  readonly views: Views;
  readonly placements: PopupPlacements;
  readonly actions: ActionService;
  readonly usage: Usage;
  readonly platform: Platform;
  /** Resolves once every running extension has taken in a changed config or project. */
  pendingConfig: Promise<void> | undefined;
  macros: ReadonlyMap<string, KnownMacro> = new Map();
  readonly #options: HostOptions;
  readonly #unwatch: (() => void)[] = [];
  #isClosed = false;

  constructor(options: HostOptions) {
    const { home, sandbox, resident, surface, log } = options;
    const { problems, secrets, services } = this;
    this.#options = options;
    this.home = home;
    this.store = new PackageStore(home);
    this.configuration = new Configuration(home);
    this.proxyPassword = new ProxyPassword(home, secrets);
    this.http = new HttpClient({
      settings: () => this.configuration.network,
      passwordOf: (proxy) => this.proxyPassword.get(proxy),
    });
    this.projects = new Projects(this.configuration);
    this.folders = new FolderTrust(home);
    this.usage = new Usage(home, this.configuration, this.#reporter("usage"));
    this.platform = {
      sandbox,
      services,
      secrets,
      problems,
      resident,
      surface,
      log,
      providedOptions,
      expandPath: (path, extension) =>
        expandPath(path, extension, { home, projectRoot: () => this.projects.current?.root }),
      grant: (identifier, permission) => this.store.grant(identifier, permission),
    };
    this.registry = new Registry(this.store, this.platform);
    this.catalog = new Catalog(this.registry, this.configuration, problems);
    this.views = new Views(this.registry);
    this.placements = new PopupPlacements(this.registry);
    const { folders, projects, catalog } = this;
    this.trust = new ProjectTrust({
      folders,
      projects,
      catalog,
      hasPopup: resident,
      needsTrust: (entry) => needsTrust(this, entry),
    });
    this.actions = new ActionService({
      home,
      secrets,
      projectRoot: () => projects.current?.root,
      extensions: () => this.registry.extensions,
      order: () => this.configuration.settings.action_order,
      onFault: ({ identifier, package: own }, message) => {
        const owner = { from: own.manifest.name, extension: identifier };
        problems.set(owner, "actions", [{ severity: "error", message }]);
      },
    });

    addServices(this, options.ownPorts);
    this.registry.changed.on(() => this.#onExtensionsChanged());
    this.configuration.changed.on(() => {
      problems.set(THE_HOST, "config", this.configuration.problems);
      this.#announceConfig();
    });
    this.folders.changed.on(() => this.#announceConfig());
  }

  /** Reads the user's files and the installed set. No extension's code starts. */
  async open(): Promise<void> {
    const { projectRoot, resident } = this.#options;
    const reportTrust = this.#reporter("trust");
    // Watching comes first, so that no change falls between it and the reading.
    if (resident) this.#unwatch.push(this.registry.watch(), this.folders.watch(reportTrust));
    await Promise.all([this.folders.load().catch(reportTrust), this.usage.load()]);
    // Before the config, whose settings are partly those of extensions.
    await this.registry.reload();
    if (resident) this.configuration.watch();
    await (projectRoot ? this.projects.switchTo(projectRoot) : this.configuration.reload());
    if (!resident) return;
    this.registry.added.on((extension) => void this.keepAwake(extension));
    this.projects.changed.on(() => {
      this.#announceConfig(() => this.catalog.followProject());
    });
  }

  /** Starts the extensions that ask for it, which may add sources. A failure is a problem. */
  async activateAtStart(only?: Extension): Promise<void> {
    const eager = (only ? [only] : this.registry.extensions).filter(
      (extension) => extension.package.manifest.activate === "start",
    );
    await Promise.allSettled(eager.map(({ code }) => code.start()));
  }

  /** Readies what an extension needs before any key is typed, now and after every stop. */
  async keepAwake(extension: Extension): Promise<void> {
    const wake = (): Promise<unknown> =>
      Promise.all([this.activateAtStart(extension), this.catalog.loadSteady(extension)]);
    extension.code.stopped.on(async () => {
      await sleep(REVIVE_AFTER_MS, undefined, { ref: false });
      if (!this.#isClosed && this.registry.extensions.includes(extension)) await wake();
    });
    await wake();
  }

  /**
   * Under a command, sources load only once an extension asks for their items. Its own are left
   * out, since it may be asking while it starts or loads.
   */
  async loadItemsFor(identifier: string): Promise<void> {
    if (this.#options.resident) return;
    const others = this.registry.extensions.filter((each) => each.identifier !== identifier);
    await Promise.all(others.map((each) => this.catalog.loadSteady(each)));
  }

  warmMacros(): void {
    for (const { code, package: own } of this.registry.extensions) {
      if (own.manifest.activate === "ready") code.start().catch(() => undefined);
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const stop of this.#unwatch) stop();
    this.configuration.close();
    await Promise.all([this.usage.flush(), this.registry.close(), this.platform.sandbox.close()]);
  }

  #announceConfig(afterwards?: () => void): void {
    this.trust.forgetCommands();
    const told = this.registry.extensions.map((each) => each.tell("config.changed", undefined));
    // A listener that never ends must not hold every later search up.
    const patience = sleep(LISTENER_PATIENCE_MS, undefined, { ref: false });
    const pending = Promise.race([Promise.all([this.pendingConfig, ...told]), patience]).then(
      () => {
        afterwards?.();
        if (this.pendingConfig === pending) this.pendingConfig = undefined;
      },
    );
    this.pendingConfig = pending;
  }

  #onExtensionsChanged(): void {
    const { extensions, installed } = this.registry;
    // A disabled extension's settings stay known, so that they draw no warning.
    this.configuration.declare(
      installed.flatMap(declaredSettings),
      installed.flatMap(configKeysOf),
    );
    this.macros = macroTable(extensions.map((extension) => extension.package.manifest));
    for (const { owner, package: own } of extensions) {
      this.problems.set(owner, "macro names", takenMacroNames(own.manifest, this.macros));
    }
    if (!this.#options.resident) return;
    this.usage.keepOnly((id) => installed.some(({ manifest }) => manifest.identifier === id));
  }

  #reporter(group: string): (error: unknown) => void {
    return (error) =>
      this.problems.set(THE_HOST, group, [{ severity: "error", message: messageOf(error) }]);
  }
}
