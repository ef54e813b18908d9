import { TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { isReservedIdentifier, type Trust } from "../../signing/trust.ts";
import { unlessMissing } from "../os/file-errors.ts";
import { remove } from "../os/held-files.ts";
import { officialFolder, officialPublisher } from "../packages/official.ts";
import type { PackageFiles } from "../packages/package.ts";
import { whyNotThisSystem } from "../packages/runs-here.ts";
import type { StoredFile } from "../storage/stored-file.ts";
import { type StoredPackage, toInstalledPackage } from "./installed-package.ts";
import { scanFolders, type ScanTarget, stampOf } from "./scan.ts";
import {
  type Choices,
  choicesOf,
  type Installation,
  installationOf,
  Layout,
  openState,
  type State,
  without,
} from "./state.ts";

function including(list: readonly string[], entry: string, included: boolean): string[] {
  const others = list.filter((each) => each !== entry);
  return included ? [...others, entry] : others;
}

/** The official and the installed packages, and what the user has decided about each. */
export class PackageStore {
  readonly #layout: Layout;
  readonly #state: StoredFile<State>;
  readonly #officialFolder: string;
  readonly #followers = new Set<() => Promise<void>>();

  constructor(home: string, official = officialFolder()) {
    this.#layout = new Layout(home);
    this.#state = openState(home);
    this.#officialFolder = official;
  }

  /** Official ones first, then in the order of installing. Disabled ones are included. */
  async list(): Promise<StoredPackage[]> {
    const state = await this.#state.read();
    const around = { state, trust: await this.#trustOf(state), layout: this.#layout };
    const scans = await scanFolders(await this.#slots(state), this.#layout.manifestCache);
    const packages = scans.map(({ target, scan }) => toInstalledPackage(target, scan, around));
    if (packages.every(({ signature }) => signature !== "invalid")) return packages;
    // An update in another process may have removed a folder while it was being read.
    const isCurrent = JSON.stringify(await this.#state.read()) === JSON.stringify(state);
    return isCurrent ? packages : this.list();
  }

  /** Throws `not-found`. */
  async get(identifier: string): Promise<StoredPackage> {
    const found = (await this.list()).find(({ manifest }) => manifest.identifier === identifier);
    if (found) return found;
    throw new TabextError("not-found", `${identifier} is not installed. See "tabext list".`);
  }

  /** Reports a change by any process, and one of our own waits for it. Gives the function that stops. */
  watch(onChange: () => Promise<void>): () => void {
    let last: { stamp: string; followed: Promise<void> } | undefined;
    // A change of our own is told of at once, and again when the file's watcher sees it.
    const follow = (): Promise<void> => {
      const stamp = stampOf(this.#state.path);
      if (stamp === "" || stamp !== last?.stamp) last = { stamp, followed: onChange() };
      return last.followed;
    };
    const unwatch = this.#state.watch(follow);
    this.#followers.add(follow);
    return () => {
      unwatch();
      this.#followers.delete(follow);
    };
  }

  /** Holds all of an extension's state, and outlasts updates. It may not exist yet. */
  dataFolder(identifier: string): string {
    return this.#layout.data(identifier);
  }

  async setEnabled(identifier: string, enabled: boolean): Promise<void> {
    const { manifest, signature, problems } = await this.get(identifier);
    const isBarred =
      signature === "invalid" ||
      whyNotThisSystem(manifest) ||
      (await this.installation(identifier))?.suspended;
    if (enabled && isBarred) throw new TabextError("denied", problems[0]?.message ?? identifier);
    await this.#choose(identifier, (choices) => ({ ...choices, enabled }));
  }

  /** Adds a permission, or gives back a revoked one. */
  async grant(identifier: string, permission: string): Promise<void> {
    const { manifest } = await this.get(identifier);
    // A declared one is not noted, so that it ends with the version that declares it.
    const isExtra = !manifest.permissions.includes(permission);
    await this.#choose(identifier, (choices) => ({
      ...choices,
      granted: including(choices.granted, permission, isExtra),
      revoked: including(choices.revoked, permission, false),
    }));
  }

  /** It stays revoked through updates. */
  async revoke(identifier: string, permission: string): Promise<void> {
    await this.get(identifier);
    await this.#choose(identifier, (choices) => ({
      ...choices,
      revoked: including(choices.revoked, permission, true),
    }));
  }

  async trust(): Promise<Trust> {
    return this.#trustOf(await this.#state.read());
  }

  /** Untrusting disables what the key has signed, and trusting it again undoes that. */
  async setKeyTrusted(publisher: string, trusted: boolean): Promise<Installation[]> {
    const isSigned = (installation: Installation): boolean => installation.publisher === publisher;
    const { installed } = await this.#state.update((state) => {
      state.trustedKeys = including(state.trustedKeys, publisher, trusted);
      state.untrustedKeys = including(state.untrustedKeys, publisher, !trusted);
      for (const installation of state.installed.filter(isSigned)) {
        installation.suspended = !trusted;
      }
    });
    await this.#tellFollowers();
    return installed.filter(isSigned);
  }

  async wasUntrusted(publisher: string): Promise<boolean> {
    return (await this.#state.read()).untrustedKeys.includes(publisher);
  }

  async installation(identifier: string): Promise<Installation | undefined> {
    return installationOf(await this.#state.read(), identifier);
  }

  /** Puts files in place, all or nothing, provided that `replaces` is still what is installed. */
  async put(
    installation: Omit<Installation, "folder">,
    files: PackageFiles,
    replaces: Installation | undefined,
  ): Promise<void> {
    const { putInPlace } = await import("./folders.ts");
    await putInPlace(this.#state, this.#layout, { installation, files, replaces });
    await this.#tellFollowers();
  }

  /** Removes its files, data and settings. `eraseSecrets` is for what lies outside its folders. */
  async uninstall(identifier: string, eraseSecrets?: () => Promise<void>): Promise<void> {
    const { official, manifest } = await this.get(identifier);
    if (official) {
      const advice = `Turn it off with "tabext disable ${identifier}"`;
      throw new TabextError("denied", `${manifest.name} is part of Tabext. ${advice}.`);
    }
    // Data goes first: after a kill, none may be left for a stranger who takes the identifier.
    await this.#eraseData(identifier, eraseSecrets);
    const { takeOut } = await import("./folders.ts");
    await takeOut(this.#state, this.#layout, identifier);
    await remove(this.#layout.compiledCache(identifier));
    // Listing drops its manifest from the cache.
    await this.list();
    await this.#tellFollowers();
  }

  /** For a running host, once it has stopped an extension: it ran on while being uninstalled. */
  async eraseIfUninstalled(identifier: string, eraseSecrets?: () => Promise<void>): Promise<void> {
    if (isReservedIdentifier(identifier) || (await this.installation(identifier))) return;
    // A state file that was lost is no uninstall.
    if (!existsSync(this.#state.path)) return;
    await this.#eraseData(identifier, eraseSecrets);
  }

  async #eraseData(identifier: string, eraseSecrets?: () => Promise<void>): Promise<void> {
    await eraseSecrets?.();
    await remove(this.dataFolder(identifier), { recursive: true, maxRetries: 5 });
  }

  async #trustOf(state: State): Promise<Trust> {
    return {
      official: await officialPublisher(this.#officialFolder),
      publishers: state.trustedKeys,
    };
  }

  async #slots(state: State): Promise<ScanTarget[]> {
    const entries = await unlessMissing(readdir(this.#officialFolder, { withFileTypes: true }));
    const official = (entries ?? []).filter((entry) => entry.isDirectory()).map(({ name }) => name);
    return [
      ...official.sort().map((name): ScanTarget => {
        return { folder: join(this.#officialFolder, name), official: true, format: "tabext" };
      }),
      ...state.installed.map((installation): ScanTarget => {
        const { folder, format, identifier: folderName } = installation;
        return {
          folder: join(this.#layout.packages, folder),
          official: false,
          format,
          folderName,
          installation,
        };
      }),
    ];
  }

  async #choose(identifier: string, change: (choices: Choices) => Choices): Promise<void> {
    await this.#state.update((state) => {
      state.choices = [...without(state.choices, identifier), change(choicesOf(state, identifier))];
    });
    await this.#tellFollowers();
  }

  async #tellFollowers(): Promise<void> {
    for (const follow of this.#followers) await follow();
  }
}
