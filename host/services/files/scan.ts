import { codeOf, TabextError, type WalkOptions } from "@tabext/sdk";
import type { Ignore } from "ignore";
import { type Dirent, lstatSync, readdirSync, type Stats, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { os } from "../../os/current.ts";
import { isState, type StatePlaces } from "../../permissions/files/state.ts";
import { compilePatterns, GitignoreRules } from "./ignore-rules.ts";

const MAX_ENTRIES = 1_000_000;

export interface ScanRequest extends Omit<WalkOptions, "signal"> {
  root: string;
  /** Left out of the scan. */
  state: StatePlaces | undefined;
  /** Looks only at these paths, and into those that are folders. Default: the whole tree. */
  changed?: readonly string[];
  /** Lists no files, and so spares testing each against the ignore patterns. */
  foldersOnly?: boolean;
}

/** Paths relative to the root, each list joined by NUL so that it crosses threads at once. */
export interface ScanResult {
  files: string;
  folders: string;
  /** Those of the request's that are not ignored. */
  changed: string;
}

function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    // It went away during the scan, or is closed to the user.
    return undefined;
  }
}

/** One pass over a tree. A folder's path ends in `/`, and the root's is empty. */
class Scan {
  readonly files: string[] = [];
  readonly folders: string[] = [];
  readonly #request: ScanRequest;
  readonly #patterns: Ignore | undefined;
  readonly #rulesByFolder = new Map<string, GitignoreRules | undefined>();

  constructor(request: ScanRequest) {
    this.#request = request;
    const patterns = [...(request.gitignore ? [".git"] : []), ...(request.ignore ?? [])];
    this.#patterns = patterns.length > 0 ? compilePatterns(patterns) : undefined;
  }

  walk(folder: string): void {
    const { root, foldersOnly } = this.#request;
    const rules = this.#rulesIn(folder);
    if (!rules) return;
    const read = (): Dirent[] =>
      os.withFolderSync(resolve(root, folder), (path) =>
        readdirSync(path, { withFileTypes: true }),
      );
    const entries = folder === "" ? read() : attempt(read);
    if (!entries) return;
    this.folders.push(folder.slice(0, -1));

    for (const entry of entries) {
      const path = folder + entry.name;
      if (entry.isDirectory()) this.walk(`${path}/`);
      else if (foldersOnly) continue;
      else if (this.#isFile(entry, path) && !this.#ignores(path, rules)) this.files.push(path);
    }
    if (this.files.length + this.folders.length > MAX_ENTRIES) {
      throw new TabextError("limit", `${root} has more than ${MAX_ENTRIES} files and folders.`);
    }
  }

  /** Walks what a change may have brought into view. Gives false for a path to leave out. */
  visitChange(path: string): boolean {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    const rules = this.#rulesIn(folder);
    let facts: Stats | undefined;
    try {
      const name = path.slice(folder.length);
      facts = os.withFolderSync(resolve(this.#request.root, folder), (at) =>
        lstatSync(join(at, name)),
      );
    } catch (error) {
      // Any other cause is that it was removed, which is a change too.
      if (codeOf(error) === "denied") return false;
    }
    if (!rules || this.#ignores(facts?.isDirectory() ? `${path}/` : path, rules)) return false;
    if (facts?.isDirectory()) this.walk(`${path}/`);
    if (path === `${folder}.gitignore`) this.walk(folder);
    return true;
  }

  /** `undefined` for a folder that the scan does not enter. */
  #rulesIn(folder: string): GitignoreRules | undefined {
    if (!this.#rulesByFolder.has(folder)) this.#rulesByFolder.set(folder, this.#enter(folder));
    return this.#rulesByFolder.get(folder);
  }

  #enter(folder: string): GitignoreRules | undefined {
    const { root, depth = Infinity, gitignore } = this.#request;
    if (folder.split("/").length - 1 > depth) return undefined;
    const outer = folder ? this.#rulesIn(folder.replace(/[^/]*\/$/, "")) : new GitignoreRules();
    if (!outer || (folder && this.#ignores(folder, outer))) return undefined;
    return gitignore ? outer.enter(root, folder) : outer;
  }

  #ignores(path: string, rules: GitignoreRules): boolean {
    const { root, state } = this.#request;
    if (state && isState(root.endsWith(sep) ? root + path : root + sep + path, state)) return true;
    return this.#patterns?.ignores(path) === true || rules.ignores(path);
  }

  #isFile(entry: Dirent, path: string): boolean {
    if (!entry.isSymbolicLink()) return entry.isFile();
    return attempt(() => statSync(join(this.#request.root, path)).isFile()) === true;
  }
}

/** Blocks its thread, and an extension's pattern could take for ever: run it in a worker. */
export function scan(request: ScanRequest): ScanResult {
  const pass = new Scan(request);
  if (!request.changed) pass.walk("");
  const changed = (request.changed ?? []).filter((path) => pass.visitChange(path));
  return {
    files: pass.files.join("\0"),
    folders: pass.folders.join("\0"),
    changed: changed.join("\0"),
  };
}
