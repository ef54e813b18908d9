import { stat } from "node:fs/promises";
import type { WorkingFolders } from "../os.ts";
import { findProgram, runProgram } from "../programs.ts";

interface Process {
  pid: number;
  parent: number;
  /** The process group that has its terminal's keyboard. */
  foreground: number;
  /** Its name under /dev, or question marks. */
  terminal: string;
}

const TIMEOUT_MS = 2000;

/** Gives what it printed even if it fails, as lsof does when one of several processes is gone. */
async function outputOf(tool: string, args: readonly string[], locale = "C"): Promise<string> {
  const program = findProgram(tool, "/bin:/usr/sbin:/usr/bin");
  if (!program) return "";
  const result = await runProgram(program, args, {
    env: { LC_ALL: locale },
    timeout: TIMEOUT_MS,
  }).catch(() => {});
  return result?.stdout ?? "";
}

async function listProcesses(): Promise<Process[]> {
  const columns = ["pid=", "ppid=", "tpgid=", "tty="].flatMap((column) => ["-o", column]);
  const lines = (await outputOf("ps", ["-A", ...columns])).trim().split("\n");
  return lines.map((line) => {
    const [pid, parent, foreground, terminal = "?"] = line.trim().split(/\s+/);
    return { pid: Number(pid), parent: Number(parent), foreground: Number(foreground), terminal };
  });
}

/** The first process on each terminal that the app has opened. */
function shellsUnder(app: Process, all: readonly Process[]): Process[] {
  const isShell = ({ terminal }: Process): boolean =>
    !terminal.startsWith("?") && terminal !== app.terminal;
  const under = (parent: Process): Process[] =>
    all
      .filter((each) => each.parent === parent.pid && each !== parent)
      .flatMap((child) => (isShell(child) ? [child] : under(child)));
  return under(app);
}

/** lsof prints a line `pPID` for each process, and then `nPATH`. */
async function foldersOf(pids: readonly number[], locale: string): Promise<Map<number, string>> {
  const output = await outputOf(
    "lsof",
    ["-w", "-a", "-d", "cwd", "-Fn", "-p", pids.join(",")],
    locale,
  );
  const records = output.matchAll(/^p(\d+)\n(?:f.*\n)?n(\/.*)$/gm);
  return new Map(Array.from(records, ([, pid, folder = ""]) => [Number(pid), folder]));
}

/**
 * An app is started in `/` and is handed its files later, so it has no folders of its own.
 * Outside a UTF-8 `locale`, lsof escapes what is not ASCII.
 */
export async function workingFoldersOf(
  pid: number,
  locale = "en_US.UTF-8",
): Promise<WorkingFolders> {
  const all = await listProcesses();
  const app = all.find((each) => each.pid === pid);
  const shells = app ? shellsUnder(app, all) : [];
  if (shells.length === 0) return { terminals: [], own: [] };

  const folders = await foldersOf(
    shells.flatMap((shell) => [shell.foreground, shell.pid]),
    locale,
  );
  const terminals = await Promise.all(
    shells.map(async (shell) => ({
      folder: folders.get(shell.foreground) ?? folders.get(shell.pid),
      typedAt: (await stat(`/dev/${shell.terminal}`).catch(() => undefined))?.atimeMs ?? 0,
    })),
  );
  terminals.sort((one, other) => other.typedAt - one.typedAt);
  return { terminals: terminals.flatMap(({ folder }) => folder ?? []), own: [] };
}
