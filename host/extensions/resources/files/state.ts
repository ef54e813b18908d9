import { join } from "node:path";

/**
 * What the host keeps in TABEXT_HOME, by the name's part before any dot, which also covers locks,
 * backups and temporary files. No file permission reaches these.
 */
const STATE_NAMES = new Set(["config", "packages", "data", "cache", "locks"]);

/** Where Tabext's own state lies, with links followed. */
export interface StatePlaces {
  home: string;
  /** State that is a link to a file elsewhere, as config.json is for people with dotfiles. */
  linkedFiles: readonly string[];
}

export function isState(path: string, { home, linkedFiles }: StatePlaces): boolean {
  const prefix = join(home, "/");
  if (!path.startsWith(prefix)) return linkedFiles.includes(path);
  // In lower case, since macOS would open the same file.
  const [, name = ""] = /^\.?([^./]*)/.exec(path.slice(prefix.length).toLowerCase()) ?? [];
  return STATE_NAMES.has(name);
}
