import { decodeText } from "@tabext/sdk";
import ignore, { type Ignore } from "ignore";
import { closeSync, existsSync, fstatSync, openSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { os } from "../../os/current.ts";
import { readingNoLink } from "../../os/paths.ts";

const MAX_IGNORE_FILE_BYTES = 1024 * 1024;

/** The patterns of one ignore file, which apply below the folder `base`. */
interface Layer {
  base: string;
  patterns: Ignore;
}

export function compilePatterns(patterns: string | readonly (string | Ignore)[]): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

function readSmallFile(path: string): string | undefined {
  const file = os.withFolderSync(dirname(path), (folder) => {
    const entry = join(folder, basename(path));
    return openSync(entry, readingNoLink(entry));
  });
  try {
    const facts = fstatSync(file);
    const isUsable = facts.isFile() && facts.size <= MAX_IGNORE_FILE_BYTES;
    return isUsable ? decodeText(readFileSync(file)) : undefined;
  } finally {
    closeSync(file);
  }
}

function readPatterns(path: string): Ignore | undefined {
  try {
    const text = existsSync(path) && readSmallFile(path);
    return text ? compilePatterns(text) : undefined;
  } catch {
    // Git too goes on without a file that it cannot read.
    return undefined;
  }
}

/** Git's rules inside one folder. Paths are relative to the root, and a folder's ends in `/`. */
export class GitignoreRules {
  /** Nearest first, since the nearest file that has an opinion decides. */
  readonly #layers: readonly Layer[];

  constructor(layers: readonly Layer[] = []) {
    this.#layers = layers;
  }

  ignores(path: string): boolean {
    for (const { base, patterns } of this.#layers) {
      const { ignored, unignored } = patterns.test(path.slice(base.length));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The rules inside a folder that these do not ignore. */
  enter(root: string, folder: string): GitignoreRules {
    const own = [".gitignore", ".git/info/exclude"]
      .map((name) => readPatterns(resolve(root, folder, name)))
      .filter((patterns) => patterns !== undefined)
      .map((patterns) => ({ base: folder, patterns }));
    return new GitignoreRules([...own, ...this.#layers.map((layer) => admit(layer, folder))]);
  }
}

/** A folder that a nearer file let back in must not count as ignored for the files inside it. */
function admit(layer: Layer, folder: string): Layer {
  const path = folder.slice(layer.base.length);
  if (!layer.patterns.ignores(path)) return layer;
  const literal = path.replace(/[\\*?[\]]/g, "\\$&");
  return { base: layer.base, patterns: compilePatterns([layer.patterns, `!/${literal}`]) };
}
