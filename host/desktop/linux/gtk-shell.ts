import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { buildPath } from "../../os/paths.ts";
import { findProgram } from "../../os/programs.ts";
import type { Capability } from "../desktop.ts";
import { ShellProcess } from "../shell/shell-process.ts";

const ENVIRONMENT = {
  // These cost memory, and such small pages and such a small script gain nothing from them.
  GJS_DISABLE_JIT: "1",
  JSC_useDFGJIT: "0",
  GDK_GL: "disable",
  WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1",
  // It would read /proc every few seconds.
  WEBKIT_DISABLE_MEMORY_PRESSURE_MONITOR: "1",
  // With compositing, a first show takes ten times as long.
  WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  WEBKIT_DISABLE_DMABUF_RENDERER: "1",
};

/** It takes 200 MB, and a second to start again. */
export const IDLE_MS = 45_000;

/** GTK 3 and WebKitGTK windows, made by the GJS script in `gtk/`. */
export function gtkShell(env: NodeJS.ProcessEnv, backend: "x11" | "wayland" = "x11"): ShellProcess {
  const args = ["-m", buildPath("ui", "shell.js")];
  return new ShellProcess({
    program: "gjs",
    args,
    env: { ...env, ...ENVIRONMENT, GDK_BACKEND: backend },
    idleMs: IDLE_MS,
  });
}

const PROBE_TIMEOUT_MS = 10_000;
const INSTALL = "Run: sudo apt-get install";
const WITHOUT = "The popup and the bar still work, and the window and forms open in a browser.";

async function hasLibrary(name: string, version: string): Promise<boolean> {
  const gjs = findProgram("gjs");
  if (!gjs) return false;
  const script = `imports.gi.versions.${name} = "${version}"; imports.gi.${name};`;
  const probe = promisify(execFile)(gjs, ["-c", script], { timeout: PROBE_TIMEOUT_MS });
  return probe.then(
    () => true,
    () => false,
  );
}

async function whyNoWindows(): Promise<string | undefined> {
  if (!(await hasLibrary("WebKit2", "4.1"))) {
    return `${WITHOUT} ${INSTALL} gjs gir1.2-gtk-3.0 gir1.2-webkit2-4.1`;
  }
  const hasDisplay = process.env["DISPLAY"] || process.env["WAYLAND_DISPLAY"];
  return hasDisplay ? undefined : "There is no display. The window opens in a browser.";
}

/** The line of `tabext doctor` about our windows. */
export async function gtkCapability(): Promise<Capability> {
  const obstacle = await whyNoWindows();
  return {
    name: "Popup and windows",
    works: obstacle === undefined,
    detail:
      obstacle ??
      "Tabext paints the popup, and WebKitGTK shows the window and forms. The glass material needs a compositor, and is solid without.",
  };
}
