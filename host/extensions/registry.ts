import { messageOf, TabextError } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { Emitter } from "../base/emitter.ts";
import type { PackageStore } from "../install/store.ts";
import type { InstalledPackage, Package } from "../packages/package.ts";
import { permissionsOf } from "../permissions/implied.ts";
import { Extension, type Hosting } from "./extension.ts";
import { THE_HOST } from "./problems.ts";

/** Time for the writes that a stopped extension had asked for to end. */
const LAST_WRITES_MS = 500;

/** The enabled extensions, kept in step with the installed set. */
export class Registry {
  /** An extension has come or gone, or the user's choices about one have changed. */
  readonly changed = new Emitter();
  readonly added = new Emitter<Extension>();
  readonly removed = new Emitter<Extension>();
  /** Disabled ones too. */
  installed: readonly InstalledPackage[] = [];
  /** Official ones first, then in the order of installing. */
  extensions: readonly Extension[] = [];
  readonly #store: PackageStore;
  readonly #hosting: Hosting;
  /** Packages that run in this process without being installed. */
  readonly #guests = new Map<string, { package: InstalledPackage; dataFolder: string }>();
  readonly #unwatchOptions = new Map<Extension, () => void>();
  #unwatch: (() => void) | undefined;
  #lastReload: Promise<void> = Promise.resolve();

  constructor(store: PackageStore, hosting: Hosting) {
    this.#store = store;
    this.#hosting = hosting;
  }

  find(identifier: string): Extension | undefined {
    return this.extensions.find((extension) => extension.identifier === identifier);
  }

  get(identifier: string): Extension {
    const found = this.find(identifier);
    if (found) return found;
    const isInstalled = this.installed.some(({ manifest }) => manifest.identifier === identifier);
    throw new TabextError(
      "not-found",
      `${identifier} is ${isInstalled ? "disabled" : "not installed"}.`,
    );
  }

  /**
   * Runs a package without installing it, with all the permissions that it asks for. It takes the
   * place of any other of its identifier.
   */
  async adopt(loaded: Package, dataFolder: string): Promise<Extension> {
    const { manifest } = loaded;
    const granted = permissionsOf(manifest, this.installed);
    const guest = { ...loaded, enabled: true, granted, revoked: [] };
    this.#guests.set(manifest.identifier, { package: guest, dataFolder });
    await this.reload();
    return this.get(manifest.identifier);
  }

  async dismiss(identifier: string): Promise<void> {
    this.#guests.delete(identifier);
    await this.reload();
  }

  /** Reloads run one at a time, so the last one sees the last change. */
  reload(): Promise<void> {
    const reloading = this.#lastReload.then(() => this.#read());
    this.#lastReload = reloading.catch(() => undefined);
    return reloading;
  }

  watch(): void {
    const { problems } = this.#hosting;
    const clear = (): void => problems.set(THE_HOST, "packages", []);
    this.#unwatch = this.#store.watch(() =>
      this.reload().then(clear, problems.reporter("packages")),
    );
  }

  async close(): Promise<void> {
    this.#unwatch?.();
    for (const stop of this.#unwatchOptions.values()) stop();
    await Promise.all(this.extensions.map(({ code }) => code.close()));
  }

  async #read(): Promise<void> {
    const guests = [...this.#guests.values()].map((guest) => guest.package);
    const stored = await this.#store.list();
    this.installed = [
      ...stored.filter(({ manifest }) => !this.#guests.has(manifest.identifier)),
      ...guests,
    ];

    const before = this.extensions;
    const enabled = this.installed.filter((each) => each.enabled);
    const after = await Promise.all(enabled.map((each) => this.#extensionFor(each)));
    this.extensions = after;
    for (const extension of before) if (!after.includes(extension)) this.#remove(extension);
    for (const extension of after) if (!before.includes(extension)) this.added.emit(extension);

    const barred = this.installed.filter(({ signature }) => signature === "invalid");
    this.#hosting.problems.set(
      THE_HOST,
      "altered",
      barred.flatMap(({ problems }) => problems),
    );
    this.changed.emit();
  }

  /** Code that has lost a permission starts afresh, so that no watch or request outlives it. */
  async #extensionFor(installed: InstalledPackage): Promise<Extension> {
    const { identifier } = installed.manifest;
    const running = this.find(identifier);
    const dataFolder =
      this.#guests.get(identifier)?.dataFolder ?? this.#store.dataFolder(identifier);
    const lostBy = ({ revoked }: InstalledPackage): string =>
      revoked.filter((each) => each !== running?.beingGranted).join();
    const isSame =
      running?.dataFolder === dataFolder &&
      running.package.revision === installed.revision &&
      lostBy(running.package) === lostBy(installed);
    if (running && isSame) {
      running.package = installed;
      return running;
    }

    const extension = new Extension(installed, dataFolder, this.#hosting);
    await this.#loadOptions(extension);
    if (this.#hosting.resident) {
      const unwatch = extension.optionStore.watch(() => void this.#onOptionsSaved(extension));
      this.#unwatchOptions.set(extension, unwatch);
    }
    return extension;
  }

  async #loadOptions(extension: Extension): Promise<void> {
    const failures = await extension.optionStore.load().then(
      () => [],
      (error: unknown) => [{ severity: "error" as const, message: messageOf(error) }],
    );
    this.#hosting.problems.set(extension.owner, "options", failures);
  }

  async #onOptionsSaved(extension: Extension): Promise<void> {
    await this.#loadOptions(extension);
    extension.notify("options.changed", undefined);
    this.changed.emit();
  }

  #remove(extension: Extension): void {
    this.#unwatchOptions.get(extension)?.();
    this.#unwatchOptions.delete(extension);
    // A failure leaves stray files of an uninstalled package, which harm nothing.
    this.#retire(extension).catch(() => undefined);
    this.#hosting.problems.clearExtension(extension.identifier);
    this.removed.emit(extension);
  }

  /** Its code ran on for a moment after an uninstall, and may have stored something since. */
  async #retire({ code, identifier, dataFolder }: Extension): Promise<void> {
    await code.close();
    if (dataFolder !== this.#store.dataFolder(identifier)) return;
    await sleep(LAST_WRITES_MS, undefined, { ref: false });
    await this.#store.eraseIfUninstalled(identifier, () =>
      this.#hosting.secrets.eraseAll(dataFolder),
    );
  }
}
