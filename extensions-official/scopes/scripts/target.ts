import type { Item } from "@tabext/sdk";

/** Something that a task runner can be told to run. */
export interface Target {
  name: string;
  description?: string | undefined;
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
    return { key: name, label: command, description, text: command, kind };
  });
}
