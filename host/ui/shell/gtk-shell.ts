import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Rectangle } from "../../engine/input.ts";
import { Emitter } from "../../system/emitter.ts";
import { findProgram } from "../../system/find-program.ts";
import { buildPath } from "../../system/locations.ts";
import type { PanelKind } from "../protocol/panels.ts";
import type { GtkCommand, GtkReport } from "./gtk/messages.ts";
import type { Display, PathRequest, Shell, ShellEvent, TrayState } from "./shell.ts";

const MAX_QUICK_DEATHS = 5;
const QUICK_DEATH_MS = 10_000;
const RESTART_DELAY_MS = 100;

const ENVIRONMENT = {
  // Only X11 lets a window place itself.
  GDK_BACKEND: "x11",
  // These cost memory, and such small pages and such a small script gain nothing from them.
  GJS_DISABLE_JIT: "1",
  GDK_GL: "disable",
  WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1",
  // With compositing, a first show takes ten times as long.
  WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  WEBKIT_DISABLE_DMABUF_RENDERER: "1",
};

/** Runs the GJS script that owns our GTK windows, and starts it again if it dies. */
export class GtkShell implements Shell {
  readonly events = new Emitter<ShellEvent>();
  display: Display = { screens: [], scale: 1, translucent: false };
  available = false;
  readonly #env: NodeJS.ProcessEnv;
  readonly #waiting = new Map<number, (path?: string) => void>();
  #child: ChildProcessWithoutNullStreams | undefined;
  #lastId = 0;
  #quickDeaths = 0;

  constructor(env = process.env) {
    this.#env = { ...env, ...ENVIRONMENT };
  }

  start(): void {
    if (this.available) return;
    this.available = true;
    this.#quickDeaths = 0;
    this.#launch();
  }

  #launch(): void {
    if (!this.available) return;
    const gjs = findProgram("gjs");
    if (!gjs) return this.#fail("gjs is not installed.");
    const child = spawn(gjs, ["-m", buildPath("ui", "shell.js")], { env: this.#env });
    const startedAt = Date.now();
    let complaint = "";
    this.#child = child;
    child.stdin.on("error", () => undefined);
    child.stderr.on("data", (data) => (complaint = String(data).trim()));
    createInterface({ input: child.stdout }).on("line", (line) => this.#receive(line));
    child.on("error", (error) => this.#fail(error.message));
    child.on("exit", () => this.#onExit(Date.now() - startedAt, complaint));
  }

  async stop(): Promise<void> {
    this.available = false;
    const child = this.#child;
    if (child?.kill("SIGKILL")) await once(child, "exit");
  }

  loadPanel(panel: PanelKind, url: string, focusable: boolean): void {
    this.#send({ type: "load", panel, url, focusable });
  }

  showPanel(panel: PanelKind, bounds: Rectangle): void {
    this.#send({ type: "show", panel, bounds });
  }

  async hidePanel(panel: PanelKind): Promise<void> {
    await this.#ask({ type: "hide", panel, id: ++this.#lastId });
  }

  openWindow(url: string, { focus }: { focus: boolean }): void {
    this.#send({ type: "window", url, focus });
  }

  choosePath(request: PathRequest): Promise<string | undefined> {
    return this.#ask({ type: "choose", request, id: ++this.#lastId });
  }

  setTray(state: TrayState): void {
    this.#send({ type: "tray", state });
  }

  #send(command: GtkCommand): void {
    this.#child?.stdin.write(`${JSON.stringify(command)}\n`);
  }

  async #ask(command: GtkCommand & { id: number }): Promise<string | undefined> {
    if (!this.#child) return undefined;
    this.#send(command);
    return new Promise((resolve) => this.#waiting.set(command.id, resolve));
  }

  #receive(line: string): void {
    // GTK's modules may write here too.
    if (!line.startsWith('{"type":')) return;
    const report: GtkReport = JSON.parse(line);
    if (report.type === "done") {
      this.#waiting.get(report.id)?.(report.path);
      this.#waiting.delete(report.id);
      return;
    }
    if (report.type === "display") this.display = report.display;
    this.events.emit(report);
  }

  #fail(reason: string): void {
    this.available = false;
    this.#child = undefined;
    this.events.emit({ type: "failed", reason });
  }

  #onExit(lifetime: number, complaint: string): void {
    this.#child = undefined;
    for (const resolve of this.#waiting.values()) resolve();
    this.#waiting.clear();
    if (!this.available) return;
    this.#quickDeaths = lifetime < QUICK_DEATH_MS ? this.#quickDeaths + 1 : 0;
    const neverRan = this.display.screens.length === 0;
    if (neverRan || this.#quickDeaths > MAX_QUICK_DEATHS) this.#fail(complaint);
    else setTimeout(() => this.#launch(), RESTART_DELAY_MS * this.#quickDeaths).unref();
  }
}
