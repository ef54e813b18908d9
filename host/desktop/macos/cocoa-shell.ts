import { Emitter } from "../../base/emitter.ts";
import { buildPath } from "../../os/paths.ts";
import { runProgram } from "../../os/programs.ts";
import type { Capability } from "../desktop.ts";
import { ShellProcess } from "../shell/shell-process.ts";
import { type ShellPages, shellWindows } from "../shell/shell-ui.ts";
import type { DesktopUi, TrayAction, TrayState } from "../ui.ts";

const OSASCRIPT = "/usr/bin/osascript";

/**
 * Runs our windows in JavaScript for Automation, which every Mac has. AppKit gets a main thread of
 * its own there, and the bridge takes each method's types from the system.
 */
export function cocoaUi(
  script = { program: OSASCRIPT, args: ["-l", "JavaScript", buildPath("ui", "macos-shell.js")] },
): DesktopUi & { pages: ShellPages } {
  // It has the panels and the item in the menu bar too, so it stays.
  const shell = new ShellProcess({ ...script, env: process.env });
  const chosen = new Emitter<TrayAction>();
  let trayState: TrayState | undefined;

  function show(state = trayState): void {
    trayState = state;
    if (state) shell.send({ type: "tray", state });
  }

  shell.reports.on((report) => {
    if (report.type === "ended") show();
    if (report.type === "tray") chosen.emit(report.action);
  });
  return {
    ...shellWindows(shell),
    surfaces: undefined,
    tray: { chosen, show },
    start() {
      shell.allow();
      show();
    },
    stop: () => shell.stop(),
  };
}

export async function cocoaCapabilities(): Promise<Capability[]> {
  const probe = 'ObjC.import("WebKit"); $.WKWebViewConfiguration.alloc.init.isNil();';
  const { stdout, stderr } = await runProgram(OSASCRIPT, ["-l", "JavaScript", "-e", probe]);
  const works = stdout.trim() === "false";
  const detail = works
    ? "WKWebView, and an item in the menu bar."
    : `osascript cannot load WebKit, so the window opens in a browser. ${stderr.trim()}`;
  return [{ name: "Popup and windows", works, detail }];
}
