import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { Emitter } from "../../base/emitter.ts";
import { findProgram } from "../../os/programs.ts";
import type { Display } from "../ui.ts";
import type { ShellCommand, ShellReport } from "./protocol.ts";

const MAX_QUICK_DEATHS = 5;
/** Longer than a page gets to load, so that a shell whose pages never do is given up too. */
const QUICK_DEATH_MS = 20_000;
const RESTART_DELAY_MS = 100;

export interface ShellScript {
  program: string;
  args: readonly string[];
  env: NodeJS.ProcessEnv;
}

/** Runs the script that owns our windows, and starts it again if it dies. */
export class ShellProcess {
  readonly reports = new Emitter<ShellReport>();
  display: Display = { screens: [], scale: 1, translucent: false };
  available = false;
  readonly #script: ShellScript;
  readonly #waiting = new Map<number, (path?: string) => void>();
  #child: ChildProcessWithoutNullStreams | undefined;
  #lastId = 0;
  #quickDeaths = 0;
  #isStopped = false;
  #hasStarted = false;
  /** Why we ended the running child ourselves. */
  #restartReason: string | undefined;

  constructor(script: ShellScript) {
    this.#script = script;
  }

  start(): void {
    if (this.available || this.#isStopped) return;
    this.available = true;
    this.#quickDeaths = 0;
    this.#launch();
  }

  #launch(): void {
    if (!this.available) return;
    const { program, args, env } = this.#script;
    const path = findProgram(program);
    if (!path) return this.#fail(`${program} is not installed.`);
    const child = spawn(path, args, { env });
    const startedAt = Date.now();
    let complaint = "";
    this.#child = child;
    this.#hasStarted = false;
    child.stdin.on("error", () => undefined);
    child.stderr.on("data", (data) => (complaint = String(data).trim()));
    createInterface({ input: child.stdout }).on("line", (line) => this.#receive(line));
    child.on("error", (error) => this.#fail(error.message));
    child.on("exit", () => this.#onExit(Date.now() - startedAt, complaint));
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.available = false;
    const child = this.#child;
    if (child?.kill("SIGKILL")) await once(child, "exit");
  }

  restart(reason: string): void {
    // One that is still starting is the restart already.
    if (this.#hasStarted && this.#child?.kill("SIGKILL")) this.#restartReason = reason;
  }

  send(command: ShellCommand): void {
    this.#child?.stdin.write(`${JSON.stringify(command)}\n`);
  }

  /** Sends a command that bears this id, and waits until it is done. */
  async ask(commandWith: (id: number) => ShellCommand): Promise<string | undefined> {
    if (!this.#child) return undefined;
    const id = ++this.#lastId;
    this.send(commandWith(id));
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }

  #receive(line: string): void {
    // A toolkit's modules may write here too.
    if (!line.startsWith('{"type":')) return;
    const report: ShellReport = JSON.parse(line);
    if (report.type === "done") {
      this.#waiting.get(report.id)?.(report.path);
      this.#waiting.delete(report.id);
      return;
    }
    if (report.type === "started") this.#hasStarted = true;
    if (report.type === "display") this.display = report.display;
    this.reports.emit(report);
  }

  #fail(reason: string): void {
    this.available = false;
    this.#child = undefined;
    this.reports.emit({ type: "failed", reason });
  }

  #onExit(lifetime: number, complaint: string): void {
    this.#child = undefined;
    for (const resolve of this.#waiting.values()) resolve();
    this.#waiting.clear();
    if (!this.available) return;
    const reason = this.#restartReason ?? complaint;
    this.#restartReason = undefined;
    this.#quickDeaths = lifetime < QUICK_DEATH_MS ? this.#quickDeaths + 1 : 0;
    const neverRan = this.display.screens.length === 0;
    if (neverRan || this.#quickDeaths > MAX_QUICK_DEATHS) this.#fail(reason);
    else setTimeout(() => this.#launch(), RESTART_DELAY_MS * this.#quickDeaths).unref();
  }
}
