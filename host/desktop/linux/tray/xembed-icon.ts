import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { buildPath } from "../../../os/paths.ts";
import { findProgram } from "../../../os/programs.ts";
import { TRAY_ACTIONS } from "../../tray-menu.ts";
import type { TrayAction } from "../../ui.ts";
import type { TrayLook } from "./look.ts";

/** Tells whether there is an old system tray: at the start, and at each change. Gives the function that ends that. */
export type WatchOldTray = (
  env: NodeJS.ProcessEnv,
  listener: (isThere: boolean) => void,
) => () => void;

/** A script that keeps dying is left alone until there is another tray. */
const MAX_STARTS = 5;
/** The last two would cost memory and gain nothing. */
const ENVIRONMENT = { GDK_BACKEND: "x11", GJS_DISABLE_JIT: "1", GDK_GL: "disable" };

/** The icon in an old system tray. Its script runs only while there is such a tray. */
export class XembedIcon {
  readonly #env: NodeJS.ProcessEnv;
  readonly #choose: (action: TrayAction) => void;
  readonly #stopWatching: () => void;
  #look: TrayLook;
  #script: ChildProcess | undefined;
  #ended: Promise<unknown> = Promise.resolve();
  #startsLeft = 0;

  constructor(
    env: NodeJS.ProcessEnv,
    watch: WatchOldTray,
    look: TrayLook,
    choose: (action: TrayAction) => void,
  ) {
    this.#env = env;
    this.#look = look;
    this.#choose = choose;
    this.#stopWatching = watch(env, (isThere) => this.#onTray(isThere));
  }

  show(look: TrayLook): void {
    this.#look = look;
    this.#script?.stdin?.write(`${JSON.stringify(look)}\n`);
  }

  async stop(): Promise<void> {
    this.#stopWatching();
    this.#onTray(false);
    await this.#ended;
  }

  #onTray(isThere: boolean): void {
    this.#startsLeft = isThere ? MAX_STARTS : 0;
    if (isThere) this.#start();
    else this.#script?.kill("SIGKILL");
  }

  #start(): void {
    if (this.#script || this.#startsLeft === 0) return;
    this.#startsLeft -= 1;
    const script = this.#spawn();
    if (!script) return;
    this.#script = script;
    this.#ended = new Promise((resolve) => script.on("exit", resolve).on("error", resolve));
    void this.#ended.then(() => {
      this.#script = undefined;
      this.#start();
    });
    script.stdin?.on("error", () => undefined);
    if (script.stdout) createInterface(script.stdout).on("line", (line) => this.#onLine(line));
    this.show(this.#look);
  }

  #spawn(): ChildProcess | undefined {
    const gjs = findProgram("gjs", this.#env["PATH"]);
    if (!gjs) return undefined;
    const env = { ...this.#env, ...ENVIRONMENT };
    const args = ["-m", buildPath("ui", "xembed-icon.js")];
    try {
      return spawn(gjs, args, { env, stdio: ["pipe", "pipe", "ignore"] });
    } catch {
      // Some failures, such as a lack of memory, are thrown and not emitted.
      return undefined;
    }
  }

  /** GTK's modules may write here too. */
  #onLine(line: string): void {
    const action = TRAY_ACTIONS.find((each) => each === line);
    if (action) this.#choose(action);
  }
}
