import { messageOf, TabextError } from "@tabext/sdk";
import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import pLimit from "p-limit";
import { sha256 } from "../../../signing/files.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Registry } from "../../extensions/registry.ts";
import { loadPackage } from "../../packages/load.ts";
import { describeProblem } from "../../packages/package-error.ts";
import type { Package } from "../../packages/package.ts";
import { PathWatcher } from "../../services/files/path-watcher.ts";
import { Scanner } from "../../services/files/scanner.ts";

/** What is never part of a package. */
const NOT_WATCHED = [".*", "node_modules", "*.tabext"];

const DATA_FOLDERS = join("cache", "dev");

export function isInDevelopment({ dataFolder }: Extension): boolean {
  return dirname(dataFolder).endsWith(DATA_FOLDERS);
}

export interface DevParts {
  home: string;
  registry: Registry;
  say(text: string): void;
  warn(text: string): void;
}

/** Keeps an author's folder running in a host, as it was last saved without a fault. */
export class DevSession {
  readonly #parts: DevParts;
  readonly #folder: string;
  readonly #dataFolder: string;
  readonly #watcher: PathWatcher;
  readonly #inTurn = pLimit(1);
  #extension: Extension | undefined;
  #hasFailed = false;

  constructor(parts: DevParts, folder: string) {
    const root = realpathSync(folder);
    this.#parts = parts;
    this.#folder = folder;
    // By folder, so that it never gets the data of an installed extension of its identifier.
    const name = sha256(root).slice(0, 16);
    this.#dataFolder = join(parts.home, DATA_FOLDERS, name);
    const tree = { root, state: undefined, recursive: true, ignore: NOT_WATCHED };
    this.#watcher = new PathWatcher(tree, new Scanner(), () => void this.#reload());
  }

  async start(): Promise<void> {
    await this.#watcher.start();
    await this.#reload();
  }

  async close(): Promise<void> {
    this.#watcher.close();
    await this.#inTurn(() => undefined);
  }

  #reload(): Promise<void> {
    return this.#inTurn(() =>
      this.#load().catch((error: unknown) => {
        this.#hasFailed = true;
        this.#parts.warn(messageOf(error));
        this.#parts.warn(
          this.#extension ? "The last good version is still running." : "Mend it, and save.",
        );
      }),
    );
  }

  async #load(): Promise<void> {
    const { registry, say, warn } = this.#parts;
    const loaded = await loadSource(this.#folder, warn);
    const { identifier, name, main } = loaded.manifest;
    const before = this.#extension;
    if (loaded.revision === before?.package.revision && !this.#hasFailed) return;
    this.#hasFailed = false;

    if (before && before.identifier !== identifier) await registry.dismiss(before.identifier);
    this.#extension = await registry.adopt(loaded, this.#dataFolder);
    const permissions = this.#extension.package.granted.join(", ") || "none";
    say(`${before ? "Reloaded" : "Loaded"} ${name}. Permissions: ${permissions}.`);

    // Started now, not when first needed, so that a fault shows while the author is looking.
    if (main === undefined) return;
    void this.#extension.code.start().catch((error: Error) => warn(error.stack ?? error.message));
  }
}

/** Loads and compiles what an author is writing, and tells of its problems. */
export async function loadSource(folder: string, warn: (text: string) => void): Promise<Package> {
  const loaded = await loadPackage(folder);
  const { manifest, problems, signature } = loaded;
  for (const problem of problems) warn(`${problem.severity}: ${describeProblem(problem)}`);
  if (signature === "invalid") {
    throw new TabextError("invalid", `${folder} was changed after it was signed.`);
  }
  if (manifest.main !== undefined) await loaded.compileMain();
  for (const view of manifest.views) await loaded.compileView(view);
  return loaded;
}
