import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { findProgram } from "../../os/programs.ts";
import type { Capability } from "../desktop.ts";
import { GtkShell } from "../linux/gtk-shell.ts";
import type { Shell } from "../surfaces.ts";

const PROBE_TIMEOUT_MS = 10_000;
const INSTALL = "Run: sudo apt-get install";
const WITHOUT = "Abbreviations still work, and the window opens in a browser.";

/** Nothing where this machine can have no windows of ours. */
export async function createShell(): Promise<Shell | undefined> {
  if (process.platform === "darwin")
    return new (await import("../macos/cocoa-shell.ts")).MacosShell();
  return process.platform === "linux" && process.env["DISPLAY"] ? new GtkShell() : undefined;
}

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
  if (process.platform !== "linux") return "Tabext has no windows of its own on this system yet.";
  if (!(await hasLibrary("WebKit2", "4.1"))) {
    return `${WITHOUT} ${INSTALL} gjs gir1.2-gtk-3.0 gir1.2-webkit2-4.1`;
  }
  return process.env["DISPLAY"] ? undefined : "There is no display. The window opens in a browser.";
}

/** The lines of `tabext doctor` about our windows. */
export async function windowCapabilities(): Promise<Capability[]> {
  if (process.platform === "darwin") {
    return (await import("../macos/cocoa-shell.ts")).macosWindowCapabilities();
  }
  const [obstacle, hasTray] = await Promise.all([
    whyNoWindows(),
    hasLibrary("AyatanaAppIndicator3", "0.1"),
  ]);
  const windows = {
    name: "Popup and windows",
    works: obstacle === undefined,
    detail: obstacle ?? "WebKitGTK. The glass material needs a compositor, and is solid without.",
  };
  const tray = {
    name: "Tray icon",
    works: hasTray,
    detail: hasTray ? "AppIndicator." : `${INSTALL} gir1.2-ayatanaappindicator3-0.1`,
  };
  return windows.works ? [windows, tray] : [windows];
}
