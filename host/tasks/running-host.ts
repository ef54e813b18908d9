import { codeOf, TabextError } from "@tabext/sdk";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as v from "valibot";
import { WebSocket } from "ws";
import { remove } from "../os/held-files.ts";
import { withLock } from "../os/lock.ts";
import { buildPath } from "../os/paths.ts";
import { writeAtomically } from "../storage/atomic-write.ts";

const START_TIMEOUT_MS = 30_000;
const ANSWER_TIMEOUT_MS = 10_000;
const RETRY_MS = 50;

/** A host that is still starting has no address yet. */
const Running = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    version: v.literal(1),
    pid: v.number(),
    since: v.number(),
    url: v.optional(v.string()),
  }),
);

function recordPath(home: string): string {
  return join(home, "running.json");
}

function isAlive(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Tells later commands that this process is the host. Only its owner can read the file. */
export async function recordRunning(home: string, url?: string): Promise<void> {
  const record = { version: 1, pid: process.pid, since: Date.now(), url };
  await writeAtomically(recordPath(home), JSON.stringify(record), { mode: 0o600 });
}

export async function forgetRunning(home: string): Promise<void> {
  await remove(recordPath(home));
}

/** False when no host of ours is at that address any more. */
async function ask(url: string, paths: readonly string[] | undefined): Promise<boolean> {
  const { host, search } = new URL(url);
  const socket = new WebSocket(`ws://${host}/socket${search}&role=command`);
  const signal = AbortSignal.timeout(ANSWER_TIMEOUT_MS);
  try {
    await once(socket, "open", { signal });
    if (paths === undefined) return true;
    socket.send(JSON.stringify({ id: 1, call: "handOver", params: { paths } }));
    await once(socket, "message", { signal });
    return true;
  } catch (error) {
    if (codeOf(error) !== "ABORT_ERR") return false;
    throw new TabextError("timeout", `Tabext is running at ${host}, but does not answer.`);
  } finally {
    socket.on("error", () => undefined).terminate();
  }
}

async function readRecord(home: string): Promise<v.InferOutput<typeof Running> | undefined> {
  const record = v.safeParse(Running, await readFile(recordPath(home), "utf8").catch(() => ""));
  return record.success && isAlive(record.output.pid) ? record.output : undefined;
}

/** With no paths at all, it only looks whether the host is there. */
async function reachRunning(home: string, paths?: readonly string[]): Promise<string | undefined> {
  for (;;) {
    const { url, since = 0 } = (await readRecord(home)) ?? {};
    if (url !== undefined) return (await ask(url, paths)) ? url : undefined;
    if (Date.now() - since > START_TIMEOUT_MS) return undefined;
    await delay(RETRY_MS);
  }
}

function reachOrClaim(home: string, paths?: readonly string[]): Promise<string | undefined> {
  return withLock(recordPath(home), async () => {
    const url = await reachRunning(home, paths);
    if (url === undefined) await recordRunning(home);
    return url;
  });
}

/** Opens the running host's window and gives its address. If none runs, this process is the host. */
export function handOver(home: string): Promise<string | undefined> {
  return reachOrClaim(home, []);
}

/** Makes this process the host, unless one is running. */
export async function claimHost(home: string): Promise<boolean> {
  return (await reachOrClaim(home)) === undefined;
}

/** The port of a host that another process runs. */
export async function runningPorts(home: string): Promise<number[]> {
  const url = (await readRecord(home))?.url;
  return url === undefined ? [] : [Number(new URL(url).port)];
}

/** Starts a host that outlives this command, and hands it the files. Gives its address. */
async function openInNewHost(home: string, paths: readonly string[]): Promise<string> {
  const host = spawn(process.execPath, [buildPath("host", "tabext.js"), "start"], {
    cwd: homedir(),
    env: { ...process.env, TABEXT_HOME: home },
    detached: true,
    stdio: "ignore",
  });
  host.unref();
  const deadline = Date.now() + 2 * START_TIMEOUT_MS;
  // An exit with 0 means that another host won the race, and that one will do.
  while (Date.now() < deadline && !host.exitCode) {
    await delay(RETRY_MS);
    const url = await reachRunning(home, paths);
    if (url !== undefined) return url;
  }
  throw new TabextError("unavailable", 'Tabext did not start. Run "tabext start" to see why.');
}

/** Has the host offer to install these files, and starts one if none runs. Gives its address. */
export async function openInHost(home: string, paths: readonly string[]): Promise<string> {
  return (await reachRunning(home, paths)) ?? openInNewHost(home, paths);
}
