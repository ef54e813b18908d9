import { readdir, readFile, readlink, stat } from "node:fs/promises";
import type { WorkingFolders } from "../os.ts";

interface Process {
  pid: number;
  terminal: number;
  /** The process group that has its terminal's keyboard. */
  foreground: number;
}

/** A browser has hundreds, and none of them matters. */
const MOST_PROCESSES = 200;

async function readProcess(pid: number): Promise<Process> {
  const line = await readFile(`/proc/${pid}/stat`, "utf8");
  // The name before these fields is in brackets, and may hold anything.
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  return { pid, terminal: Number(fields[4]), foreground: Number(fields[5]) };
}

/** What a process shows of itself may be gone, or another user's. */
async function readable<Value>(attempts: readonly Promise<Value>[]): Promise<Value[]> {
  const outcomes = await Promise.allSettled(attempts);
  return outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
}

async function childrenOf(pid: number): Promise<Process[]> {
  const threads = await readdir(`/proc/${pid}/task`);
  const lists = await readable(
    threads.map((id) => readFile(`/proc/${pid}/task/${id}/children`, "utf8")),
  );
  return readable(lists.join(" ").split(" ").filter(Boolean).map(Number).map(readProcess));
}

/** The first process on each terminal that the app has opened. */
async function shellsUnder(app: Process): Promise<Process[]> {
  const shells: Process[] = [];
  let level = [app];
  for (let seen = 0; level.length > 0 && seen < MOST_PROCESSES; seen += level.length) {
    const children = (await readable(level.map(({ pid }) => childrenOf(pid)))).flat();
    const isShell = ({ terminal }: Process): boolean => terminal !== 0 && terminal !== app.terminal;
    shells.push(...children.filter(isShell));
    level = children.filter((child) => !isShell(child));
  }
  return shells;
}

async function describeTerminal(shell: Process): Promise<{ folder: string; typedAt: number }> {
  const folder = await readlink(`/proc/${shell.foreground}/cwd`).catch(() =>
    readlink(`/proc/${shell.pid}/cwd`),
  );
  const device = await stat(`/proc/${shell.pid}/fd/0`).catch(() => undefined);
  return { folder, typedAt: device?.atimeMs ?? 0 };
}

export async function workingFoldersOf(pid: number): Promise<WorkingFolders> {
  const [app] = await readable([readProcess(pid)]);
  if (app === undefined) return { terminals: [], own: [] };
  const terminals = await readable((await shellsUnder(app)).map(describeTerminal));
  const [commandLine = ""] = await readable([readFile(`/proc/${pid}/cmdline`, "utf8")]);
  const paths = commandLine
    .split("\0")
    .slice(1)
    .filter((word) => word.startsWith("/"));
  return {
    terminals: terminals
      .sort((one, other) => other.typedAt - one.typedAt)
      .map(({ folder }) => folder),
    own: [...paths, ...(await readable([readlink(`/proc/${pid}/cwd`)]))],
  };
}
