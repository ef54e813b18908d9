import { win32 } from "node:path";
import type { WorkingFolders } from "../os.ts";
import { factsOf, type ListedProcess, listProcesses } from "./process-facts.ts";

const SHELL = /^(cmd|powershell|pwsh|bash|nu)\.exe$/;
/** Its `cd` does not move its process, so only a program that it has started tells where it is. */
const POWERSHELL = /^(powershell|pwsh)\.exe$/;
const CONSOLE_HOST = /^(conhost|openconsole)\.exe$/;
/** Not a network path, which could take long to answer. */
const ON_A_DRIVE = /^[a-z]:[\\/]/i;
/** A parent's number may have passed to a newer process, so the tree can have circles. */
const DEEPEST = 8;

function pathsIn(commandLine: string): string[] {
  const words = Array.from(commandLine.matchAll(/"([^"]*)"|\S+/g), (word) => word[1] ?? word[0]);
  return words.slice(1);
}

function onDrives(paths: readonly string[]): string[] {
  return paths.filter((path) => ON_A_DRIVE.test(path)).map((path) => win32.resolve(path));
}

/** Windows does not tell which terminal was typed in last. */
export function workingFoldersOf(pid: number, system = { listProcesses, factsOf }): WorkingFolders {
  const all = system.listProcesses();
  const app = all.find((each) => each.pid === pid);
  if (app === undefined) return { terminals: [], own: [] };
  const childrenOf = (parent: ListedProcess): ListedProcess[] =>
    all.filter((each) => each.parent === parent.pid);
  const isPseudoconsole = (each: ListedProcess): boolean =>
    CONSOLE_HOST.test(each.name) && system.factsOf(each.pid).commandLine.includes("--headless");

  /** A terminal starts a pseudoconsole beside each shell. A browser's helper scripts have none. */
  function shellsUnder(parent: ListedProcess, depth: number): ListedProcess[] {
    const children = depth < DEEPEST ? childrenOf(parent) : [];
    const shells = children.some(isPseudoconsole) ? children : [];
    const helpers = children.filter(({ name }) => name === parent.name);
    return [
      ...shells.filter(({ name }) => SHELL.test(name)),
      ...helpers.flatMap((helper) => shellsUnder(helper, depth + 1)),
    ];
  }

  function folderOf(shell: ListedProcess, depth: number): string {
    const running = childrenOf(shell).findLast(({ name }) => !CONSOLE_HOST.test(name));
    if (running && SHELL.test(running.name) && depth < DEEPEST) return folderOf(running, depth + 1);
    if (running) return system.factsOf(running.pid).folder;
    return POWERSHELL.test(shell.name) ? "" : system.factsOf(shell.pid).folder;
  }

  // The window of a plain console counts as its shell's own.
  if (SHELL.test(app.name)) return { terminals: onDrives([folderOf(app, 0)]), own: [] };
  const { commandLine, folder } = system.factsOf(pid);
  return {
    terminals: onDrives(shellsUnder(app, 0).map((shell) => folderOf(shell, 0))),
    own: onDrives([...pathsIn(commandLine), folder]),
  };
}
