import { execFile, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { firstLine } from "./x11/waiting.ts";

/** The programs of one private desktop, with a folder of their own as home. */
export function startPrograms() {
  const folder = mkdtempSync(join(tmpdir(), "tabext-screen-"));
  const cleanups = [];
  const env = { XDG_RUNTIME_DIR: folder, GSETTINGS_BACKEND: "memory", GTK_USE_PORTAL: "0" };
  const fullEnv = () => ({ PATH: process.env.PATH, HOME: folder, LANG: "C.UTF-8", ...env });

  /** Starts a program on this screen. It ends with the screen, and so do its children. */
  function launch(program, args = [], options = {}) {
    const child = spawn(program, args, {
      stdio: ["pipe", "pipe", process.env.TABEXT_SHOW_STDERR ? "inherit" : "ignore"],
      detached: true,
      ...options,
      env: { ...fullEnv(), ...options.env },
    });
    const ended = new Promise((resolve) => child.on("exit", resolve).on("error", resolve));
    child.stdin?.on("error", () => {});
    cleanups.push(() => {
      try {
        process.kill(-child.pid, program === "Xvfb" ? "SIGTERM" : "SIGKILL");
      } catch {
        // It has ended by itself.
      }
      return ended;
    });
    return child;
  }

  // Its programs are detached, so Ctrl+C or a crash in a benchmark would leave them running.
  const endAll = () => cleanups.splice(0).forEach((cleanup) => cleanup());
  const onInterrupt = () => process.exit(130);
  process.once("SIGINT", onInterrupt).once("exit", endAll);

  /** Runs a program to its end, and gives its stdout. */
  const run = (program, args, { encoding = "utf8", timeout = 0 } = {}) =>
    new Promise((resolve, reject) => {
      const options = { env: fullEnv(), encoding, maxBuffer: 2 ** 28, timeout };
      execFile(program, args, options, (error, out) => (error ? reject(error) : resolve(out)));
    });

  const newBus = () => {
    const args = ["--session", "--nofork", "--print-address", `--address=unix:dir=${folder}`];
    return firstLine(launch("dbus-daemon", args));
  };

  return {
    env,
    folder,
    launch,
    run,
    newBus,
    startBus: async () => (env.DBUS_SESSION_BUS_ADDRESS = await newBus()),
    onStop: (cleanup) => cleanups.push(cleanup),

    async stop() {
      process.off("SIGINT", onInterrupt).off("exit", endAll);
      for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
