import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { Emitter } from "../../base/emitter.ts";
import { findProgram } from "../../os/programs.ts";
import type { Screens } from "../ui.ts";
import type { Done, ShellCommand, ShellReport } from "./protocol.ts";

const MAX_QUICK_DEATHS = 5;
/** Longer than a page gets to load, so that a shell whose pages never do is given up too. */
const QUICK_DEATH_MS = 20_000;

export interface ShellScript {
  program: string;
  args: readonly string[];
  env: NodeJS.ProcessEnv;
  /** It ends once it has had no command for this long, and is not in use. Without it, it stays. */
  idleMs?: number | undefined;
}

interface Running {
  child: ChildProcessWithoutNullStreams;
  startedAt: number;
  hasStarted: boolean;
  /** Its last words, or why we ended it. */
  complaint: string;
  isCondemned: boolean;
  waiting: Map<number, (done?: Done) => void>;
}

/** Runs the script that owns our web windows, from its first command until it is idle. */
export class ShellProcess {
  readonly reports = new Emitter<ShellReport>();
  display: Screens = { screens: [], scale: 1 };
  available = false;
  readonly #script: ShellScript;
  #running: Running | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #lastId = 0;
  #commandsSent = 0;
  #quickDeaths = 0;
  #isStopped = false;

  constructor(script: ShellScript) {
    this.#script = script;
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  /** From now on, a command starts it. */
  allow(): void {
    if (this.available || this.#isStopped) return;
    const { program } = this.#script;
    this.#quickDeaths = 0;
    this.available = true;
    if (!findProgram(program)) this.#fail(`${program} is not installed.`);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.available = false;
    const child = this.#running?.child;
    if (child?.kill("SIGKILL")) await once(child, "exit");
  }

  restart(reason: string): void {
    const running = this.#running;
    if (!running) return;
    Object.assign(running, { complaint: reason, isCondemned: true });
    running.child.kill("SIGKILL");
  }

  send(command: ShellCommand): void {
    if (!this.available) return;
    this.#running ??= this.#launch();
    this.#running.child.stdin.write(`${JSON.stringify(command)}\n`);
    this.#commandsSent++;
    const { idleMs } = this.#script;
    clearTimeout(this.#idleTimer);
    if (idleMs) this.#idleTimer = setTimeout(() => void this.#endIfIdle(), idleMs).unref();
  }

  /** Sends a command that bears this id. Gives nothing if the shell ends before it is done. */
  async ask(commandWith: (id: number) => ShellCommand): Promise<Done | undefined> {
    const id = ++this.#lastId;
    this.send(commandWith(id));
    const waiting = this.available ? this.#running?.waiting : undefined;
    return waiting && new Promise((resolve) => waiting.set(id, resolve));
  }

  #launch(): Running {
    const { program, args, env } = this.#script;
    const child = spawn(findProgram(program) ?? program, args, { env });
    const running: Running = {
      child,
      startedAt: Date.now(),
      hasStarted: false,
      complaint: "",
      isCondemned: false,
      waiting: new Map(),
    };
    child.stdin.on("error", () => undefined);
    child.stderr.on(
      "data",
      (data) => running.isCondemned || (running.complaint = String(data).trim()),
    );
    createInterface({ input: child.stdout }).on("line", (line) => this.#receive(running, line));
    child.on("error", ({ message }) =>
      this.#onExit(Object.assign(running, { complaint: message })),
    );
    child.on("exit", () => this.#onExit(running));
    return running;
  }

  async #endIfIdle(): Promise<void> {
    const running = this.#running;
    if (!running) return;
    const answer = this.ask((id) => ({ type: "inUse", id }));
    const sentBefore = this.#commandsSent;
    if ((await answer)?.isInUse !== false || this.#commandsSent !== sentBefore) return;
    // The next command starts another, so none goes to this one as it dies.
    this.#running = undefined;
    this.#quickDeaths = 0;
    running.child.kill("SIGKILL");
    this.reports.emit({ type: "ended" });
  }

  #receive(running: Running, line: string): void {
    // A toolkit's modules may write here too.
    if (running !== this.#running || !line.startsWith('{"type":')) return;
    const report: ShellReport = JSON.parse(line);
    if (report.type === "done") {
      running.waiting.get(report.id)?.(report);
      running.waiting.delete(report.id);
      return;
    }
    if (report.type === "started") running.hasStarted = true;
    if (report.type === "display") this.display = report.display;
    this.reports.emit(report);
  }

  #fail(reason: string): void {
    this.available = false;
    this.reports.emit({ type: "failed", reason });
  }

  #onExit(running: Running): void {
    if (running !== this.#running) return;
    this.#running = undefined;
    for (const resolve of running.waiting.values()) resolve();
    if (!this.available) return;
    const isQuick = Date.now() - running.startedAt < QUICK_DEATH_MS;
    this.#quickDeaths = isQuick ? this.#quickDeaths + 1 : 0;
    const cannotStart = !running.hasStarted && running.child.signalCode === null;
    if (cannotStart || this.#quickDeaths > MAX_QUICK_DEATHS) this.#fail(running.complaint);
    else this.reports.emit({ type: "ended" });
  }
}
