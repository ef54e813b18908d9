import { messageOf, type Problem, TabextError } from "@tabext/sdk";
import { YAMLException } from "js-yaml";
import type { Scan } from "../listing.ts";
import {
  baseName,
  emptyIfMissing,
  folderOf,
  readScriptFile,
  resolveInside,
} from "../project-files.ts";
import type { Include, Runner, Target } from "./target.ts";

const MAX_FILES = 100;
const MAX_LOOKUPS = 300;
/** Makefiles often include one. It has no targets, and its values are never read. */
const DOTENV = /(?:^|\.)env(?:\.(?!mk$|just$|ya?ml$)|$)/;

/** A file to read, and the way that led to it. */
interface Visit {
  path: string;
  ancestors: readonly string[];
  prefix: string;
  /** Full names. */
  excluded: readonly string[];
}

function describeFault(path: string, error: unknown): string {
  if (error instanceof YAMLException) return `${path}:${error.mark.line + 1}: ${error.reason}.`;
  return `${path}: ${messageOf(error)}`;
}

/** Reads a runner's file, and all that it includes from within the project. */
export class TaskFiles {
  /** The included files and folders that were looked at, there or not, relative to the root. */
  readonly consulted = new Set<string>();
  readonly warnings: Problem[] = [];
  readonly #scan: Scan;
  readonly #runner: Runner;
  #lookups = 0;

  constructor(scan: Scan, runner: Runner) {
    this.#scan = scan;
    this.#runner = runner;
  }

  async readTargets(): Promise<Target[]> {
    const first = await this.#firstIn("", this.#runner.fileNames);
    const visits = first.map((path): Visit => ({ path, ancestors: [], prefix: "", excluded: [] }));
    const targets: Target[][] = [];
    for (const visit of visits) {
      const { own, includes } = await this.#parse(visit.path);
      const named = own.map((target) => ({ ...target, name: visit.prefix + target.name }));
      targets.push(named.filter(({ name }) => !visit.excluded.includes(name)));
      for (const include of includes) {
        for (const next of await this.#follow(include, visit)) {
          const isRepeat = visits.some((it) => it.path === next.path && it.prefix === next.prefix);
          if (!isRepeat && visits.length < MAX_FILES) visits.push(next);
        }
      }
    }
    return targets.flat();
  }

  async #parse(path: string): Promise<{ own: Target[]; includes: Include[] }> {
    const fullPath = `${this.#scan.root}/${path}`;
    const text = (await readScriptFile(this.#scan.tabext.files, fullPath, this.warnings)) ?? "";
    try {
      return { own: this.#runner.targets(text), includes: this.#runner.includes(text) };
    } catch (error) {
      throw new TabextError("invalid", describeFault(fullPath, error));
    }
  }

  async #follow(include: Include, from: Visit): Promise<Visit[]> {
    const folder = this.#runner.includesFrom === "file" ? folderOf(from.path) : "";
    const ancestors = [...from.ancestors, from.path];
    const prefix = from.prefix + (include.prefix ?? "");
    const excluded = [...from.excluded, ...(include.excluded ?? []).map((name) => prefix + name)];
    for (const written of include.paths) {
      const inside = resolveInside(this.#scan.root, folder, written);
      const paths = inside === undefined ? [] : await this.#filesAt(inside);
      if (paths.length === 0) continue;
      for (const path of paths) this.consulted.add(path);
      return paths
        .filter((path) => !ancestors.includes(path) && !DOTENV.test(baseName(path)))
        .map((path) => ({ path, ancestors, prefix, excluded }));
    }
    return [];
  }

  /** The path's last part may have one `*`. */
  async #filesAt(path: string): Promise<string[]> {
    if (++this.#lookups > MAX_LOOKUPS) return [];
    const [start = "", end] = baseName(path).split("*");
    if (end !== undefined) {
      const folder = folderOf(path);
      this.consulted.add(folder);
      const matches = (name: string): boolean => name.startsWith(start) && name.endsWith(end);
      return (await this.#namesIn(folder)).filter(matches).map((name) => folder + name);
    }
    this.consulted.add(path);
    const info = await this.#scan.tabext.files.stat(`${this.#scan.root}/${path}`);
    if (info?.type !== "folder") return info ? [path] : [];
    return this.#firstIn(path && `${path}/`, this.#runner.includedNames);
  }

  async #firstIn(folder: string, patterns: readonly RegExp[]): Promise<string[]> {
    const names = await this.#namesIn(folder);
    const found = patterns.flatMap((pattern) => names.filter((name) => pattern.test(name)));
    return found.slice(0, 1).map((name) => folder + name);
  }

  async #namesIn(folder: string): Promise<string[]> {
    const { tabext, root } = this.#scan;
    const entries = await tabext.files.list(`${root}/${folder}`).catch(emptyIfMissing);
    return entries.map(({ name }) => name).sort();
  }
}
