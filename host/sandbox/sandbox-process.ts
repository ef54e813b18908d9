import { messageOf, TabextError } from "@tabext/sdk";
import { type ChildProcess, fork } from "node:child_process";
import type { Failure } from "../../sdk/runtime/messages.ts";
import { shellWord } from "../base/quoting.ts";
import { family } from "../os/current-family.ts";
import { findLibrary } from "../os/isolated-vm-binaries.mjs";
import { buildPath } from "../os/paths.ts";
import { NO_CONSOLE } from "../os/programs.ts";
import { Connection, type IsolateOptions } from "./connection.ts";
import type { Limits } from "./limits.ts";
import { type FromProcess, OUT_OF_MEMORY, type ToProcess } from "./process-messages.ts";

/**
 * What dates and `Intl` need. Nothing else of the user's environment is the process's business.
 * On Windows, Node adds the few that no process starts without, such as SystemRoot.
 */
const INHERITED_VARIABLES = /^(TZ|TZDIR|LANG|LANGUAGE|LC_\w+|NODE_ICU_DATA|LD_LIBRARY_PATH)$/;
/** isolated-vm needs the first. The second keeps each idle isolate's young heap small. */
const NODE_FLAGS = ["--no-node-snapshot", "--max-semi-space-size=2"];
/** glibc would keep what the isolates' threads have freed, in a heap for each of them. */
const MALLOC_VARIABLES = { MALLOC_ARENA_MAX: "1", MALLOC_MMAP_THRESHOLD_: String(128 * 1024) };
const KEPT_STDERR_LENGTH = 16_000;
/** Pings are counted, not time, so that a machine that slept is not taken for a hung process. */
const PINGS_IN_A_SILENCE = 10;

interface Ending {
  /** The isolate to blame, for this reason. The others are bystanders. */
  culprit?: number | undefined;
  reason?: string;
  cause?: Failure | undefined;
}

/** The remedy is the script itself, since each release of npm has its own way to allow one. */
function missingIsolatedVm(cause: string): TabextError {
  const script = shellWord(buildPath("..", ".scripts", "postinstall.mjs"));
  return new TabextError(
    "unavailable",
    `Extensions cannot run, since isolated-vm does not load on Node ${process.versions.node} ` +
      `(${cause}). Run "node ${script}" to compile it.`,
  );
}

/** Throws where no binary ships, after an install that ran no scripts or had another Node. */
function findIsolatedVm(): string {
  let library: string | undefined;
  try {
    library = findLibrary();
  } catch (error) {
    throw new TabextError("unavailable", `Extensions cannot run. ${messageOf(error)}`);
  }
  if (library === undefined) throw missingIsolatedVm("it has no binary for this system");
  return library;
}

/** One life of the child process, with the isolates in it. */
export class SandboxProcess {
  readonly #closed: Promise<void>;
  readonly #child: ChildProcess;
  readonly #limits: Limits;
  readonly #connections = new Map<number, Connection>();
  readonly #running = new Set<number>();
  #lastId = 0;
  #hasSpoken = false;
  #isUsable = true;
  #stderr = "";
  #pinging: NodeJS.Timeout | undefined;
  #unansweredPings = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
    const inherited = Object.entries(process.env).filter(([key]) => INHERITED_VARIABLES.test(key));
    const args = [findIsolatedVm(), buildPath("sandbox", "runtime.js"), JSON.stringify(limits)];
    this.#child = fork(buildPath("sandbox", "process.cjs"), args, {
      ...NO_CONSOLE,
      execArgv: NODE_FLAGS,
      env: { ...Object.fromEntries(inherited), ...MALLOC_VARIABLES },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    // Node unrefs it after a slow write, and could then exit before `close`.
    this.#child.channel?.ref();
    this.#child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.#stderr = (this.#stderr + text).slice(-KEPT_STDERR_LENGTH);
    });
    this.#child.on("message", (message: FromProcess) => this.#receive(message));
    this.#child.on("error", (error) => (this.#stderr += `\nError: ${error.message}`));
    this.#closed = new Promise((resolve) => {
      this.#child.on("close", (code, signal) => {
        this.#onClose(code, signal);
        resolve();
      });
    });
  }

  /** False before any isolate hears of the end, since it may well be started again at once. */
  get isUsable(): boolean {
    return this.#isUsable;
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  connect(options: IsolateOptions): Connection {
    const id = ++this.#lastId;
    const connection = new Connection(id, options, this.#limits, this.#post.bind(this));
    this.#connections.set(id, connection);
    return connection;
  }

  kill(): Promise<void> {
    this.#end({});
    return this.#closed;
  }

  #post(message: ToProcess, onSent?: () => void): void {
    if (message.type === "dispose") this.#connections.delete(message.id);
    // A failure means that the process is gone, which `close` reports.
    if (this.#child.connected) this.#child.send(message, () => onSent?.());
  }

  #receive(message: FromProcess): void {
    this.#hasSpoken = true;
    if (message.type === "running") this.#running.add(message.id);
    else if (message.type === "resting") this.#running.delete(message.id);
    else if (message.type === "wrecked") this.#end({ culprit: message.id, reason: message.reason });
    else if (message.type !== "ping") this.#connections.get(message.id)?.receive(message);
    this.#unansweredPings = 0;
    this.#watchForHang();
  }

  /** isolated-vm can deadlock the process, very seldom, as it answers an isolate that waits. */
  #watchForHang(): void {
    if (this.#running.size === 0 || !this.#isUsable) {
      clearInterval(this.#pinging);
      this.#pinging = undefined;
      return;
    }
    this.#pinging ??= setInterval(() => {
      if (this.#unansweredPings++ < PINGS_IN_A_SILENCE) this.#post({ type: "ping", id: 0 });
      else this.#end({});
    }, this.#limits.silenceMs / PINGS_IN_A_SILENCE).unref();
  }

  #onClose(code: number | null, signal: string | null): void {
    // Where several were running, nobody can say which of them it was.
    const hasCulprit = family.programs.hasCrashed(code, signal) && this.#running.size === 1;
    const [culprit] = hasCulprit ? this.#running : [];
    const isMemory = /out of memory|invalid size/i.test(this.#stderr);
    const cause =
      this.#hasSpoken || signal === "SIGKILL"
        ? undefined
        : this.#startFailure(signal ?? `exit code ${code}`);
    this.#end({ culprit, reason: isMemory ? OUT_OF_MEMORY : "crashed the sandbox", cause });
  }

  #end({ culprit, reason, cause }: Ending): void {
    this.#isUsable = false;
    this.#watchForHang();
    this.#child.kill("SIGKILL");
    for (const [id, connection] of Array.from(this.#connections)) {
      connection.end(id === culprit ? reason : undefined, cause);
    }
  }

  #startFailure(ending: string): Failure {
    const cause = /^\w*Error: (.*)/m.exec(this.#stderr)?.[1] ?? `it ended with ${ending}`;
    return { code: "unavailable", message: missingIsolatedVm(cause).message };
  }
}
