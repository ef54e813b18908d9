import { buildPath } from "../../os/paths.ts";
import { runProgram } from "../../os/programs.ts";
import type { Capability } from "../desktop.ts";
import { shellUi } from "../shell/shell-ui.ts";

const OSASCRIPT = "/usr/bin/osascript";

/**
 * Runs our windows in JavaScript for Automation, which every Mac has. AppKit gets a main thread of
 * its own there, and the bridge takes each method's types from the system.
 */
export function cocoaUi(): ReturnType<typeof shellUi> {
  const args = ["-l", "JavaScript", buildPath("ui", "macos-shell.js")];
  return shellUi({ program: OSASCRIPT, args, env: process.env });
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
