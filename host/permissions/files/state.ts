import { family } from "../../os/current-family.ts";

/**
 * What the host keeps in TABEXT_HOME, by the name's part before any dot, which also covers locks,
 * backups and temporary files. No file permission reaches these.
 */
const STATE_NAMES = new Set([
  "config",
  "packages",
  "data",
  "cache",
  "locks",
  "running",
  "usage",
  "trusted-folders",
  "window",
]);

/** Where Tabext's own state lies, with links followed. */
export interface StatePlaces {
  home: string;
  /** A local build's signing key, and config.json where it is a link into the user's dotfiles. */
  filesElsewhere: readonly string[];
}

/** A process's environment and memory hold secrets, and its links lead anywhere. */
export function isProcessFile(path: string): boolean {
  return /^\/proc\/(\d+|self|thread-self)(\/|$)/.test(path);
}

export function isState(path: string, { home, filesElsewhere }: StatePlaces): boolean {
  const { fold } = family.paths;
  const folded = fold(path);
  if (filesElsewhere.some((file) => fold(file) === folded) || isProcessFile(path)) return true;
  const prefix = fold(home).replace(/\/?$/, "/");
  if (!folded.startsWith(prefix)) return false;
  // In lower case, since macOS would open the same file.
  const [, name = ""] = /^\.?([^./\\]*)/.exec(folded.slice(prefix.length).toLowerCase()) ?? [];
  return STATE_NAMES.has(name);
}
