import type { Item } from "@tabext/sdk";

/** Something that a task runner can be told to run. */
export interface Target {
  name: string;
  description?: string | undefined;
}

/** A task file's mention of another. */
export interface Include {
  /** The first that exists is read. Each is a file, or a folder that holds one. */
  paths: readonly string[];
  /** Goes before the names of its targets. */
  prefix?: string | undefined;
  /** Targets that are left out, by their names without the prefix. */
  excluded?: readonly string[] | undefined;
}

/** A task runner, as far as reading its files goes. */
export interface Runner {
  command: string;
  /** In the order in which it looks for them. It reads the first alone. */
  fileNames: readonly RegExp[];
  /** What it looks for in a folder that is included. */
  includedNames: readonly RegExp[];
  /** The folder that an included path starts from. */
  includesFrom: "root" | "file";
  targets(text: string): Target[];
  includes(text: string): Include[];
}

function shellWord(name: string): string {
  return /^[\p{L}\p{N}_:.,/@+-]+$/u.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
}

/**
 * The commands that run the targets. They go into a terminal, and the names may be a stranger's:
 * so each is one quoted word, and none is an option or holds a line break.
 */
export function commandItems(runner: string, kind: string, targets: readonly Target[]): Item[] {
  const byName = new Map<string, Target>();
  for (const target of targets) {
    const isUsable = /^[^-\p{Cc}]\P{Cc}*$/u.test(target.name);
    if (isUsable && !byName.get(target.name)?.description) byName.set(target.name, target);
  }
  return [...byName.values()].map(({ name, description }) => {
    const command = `${runner} ${shellWord(name)}`;
    return { key: name, label: command, description, text: command, kind, badge: "command" };
  });
}
