import { readdirSync, readFileSync } from "node:fs";

function readProc(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

/** A process and all that it started, on Linux. */
export function processTree(root) {
  const pids = readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map(Number);
  const parents = new Map(
    pids.map((pid) => [pid, Number(/^PPid:\s+(\d+)/m.exec(readProc(pid, "status"))?.[1])]),
  );
  const below = (pid) => [
    pid,
    ...pids.filter((other) => parents.get(other) === pid).flatMap(below),
  ];
  return below(root).map((pid) => ({
    pid,
    command: readProc(pid, "cmdline").replaceAll("\0", " "),
  }));
}

export function pssMegabytes(pid) {
  return Number(/^Pss:\s+(\d+)/m.exec(readProc(pid, "smaps_rollup"))?.[1] ?? 0) / 1024;
}

/** The PSS of a process and all that it started. */
export function treeMegabytes(root) {
  return processTree(root).reduce((total, { pid }) => total + pssMegabytes(pid), 0);
}

/** How often each of its threads has gone to sleep, and so has woken, by thread id. */
export function wakeUps(pid) {
  const count = (thread) =>
    Number(
      /^voluntary_ctxt_switches:\s+(\d+)/m.exec(readProc(pid, `task/${thread}/status`))?.[1] ?? 0,
    );
  return readdirSync(`/proc/${pid}/task`).map((thread) => [thread, count(thread)]);
}

/** A process that has ended may linger as a zombie until something reaps it. */
export function isAlive(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
