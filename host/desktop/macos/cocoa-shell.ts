import type { Rectangle } from "../../engine/input.ts";
import { buildPath } from "../../os/paths.ts";
import { runProgram } from "../../os/programs.ts";
import type { PanelKind } from "../../panels/contents.ts";
import type { Capability } from "../desktop.ts";
import { ownPanels } from "../own-panels.ts";
import { ProcessShell } from "../shell/shell-process.ts";

const OSASCRIPT = "/usr/bin/osascript";

/**
 * Runs our windows in JavaScript for Automation, which every Mac has. AppKit gets a main thread of
 * its own there, and the bridge takes each method's types from the system.
 */
export class MacosShell extends ProcessShell {
  constructor(program = OSASCRIPT) {
    const args = ["-l", "JavaScript", buildPath("ui", "macos-shell.js")];
    super({ program, args, env: process.env });
    this.events.on((event) => {
      if (event.type === "keyboard") ownPanels.hasKeyboard = event.isOurs;
      if (event.type !== "started" && event.type !== "failed") return;
      ownPanels.hasKeyboard = false;
      ownPanels.shown.clear();
    });
  }

  override showPanel(panel: PanelKind, bounds: Rectangle): void {
    ownPanels.shown.set(panel, bounds);
    super.showPanel(panel, bounds);
  }

  override hidePanel(panel: PanelKind): Promise<void> {
    ownPanels.shown.delete(panel);
    return super.hidePanel(panel);
  }
}

export async function macosWindowCapabilities(): Promise<Capability[]> {
  const probe = 'ObjC.import("WebKit"); $.WKWebViewConfiguration.alloc.init.isNil();';
  const { stdout, stderr } = await runProgram(OSASCRIPT, ["-l", "JavaScript", "-e", probe]);
  const works = stdout.trim() === "false";
  const detail = works
    ? "WKWebView, and an item in the menu bar."
    : `osascript cannot load WebKit, so the window opens in a browser. ${stderr.trim()}`;
  return [{ name: "Popup and windows", works, detail }];
}
