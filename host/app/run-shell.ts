import { messageOf } from "@tabext/sdk";
import { warn } from "../cli/output.ts";
import type { Shell } from "../desktop/surfaces.ts";
import type { WindowContext } from "../window/calls/context.ts";
import { openPaths } from "../window/calls/files.ts";
import type { Windows } from "../window/open-pages.ts";

const NO_WINDOWS =
  'The popup and the window cannot be shown. "tabext doctor" says what to install.';

/** Starts the window shell, keeps its tray icon current, and acts on what the user does there. */
export function runShell(
  shell: Shell,
  windows: Windows,
  { host, status, onboarding }: Pick<WindowContext, "host" | "status" | "onboarding">,
): void {
  const drawTray = (): void =>
    shell.setTray({ paused: status.paused, needsSetup: onboarding.needsSetup });
  status.changed.on(drawTray);
  onboarding.changed.on(drawTray);
  shell.events.on((event) => {
    if (event.type === "started") drawTray();
    if (event.type === "failed") {
      warn(`warning: ${NO_WINDOWS} ${event.reason}`);
    }
    if (event.type === "dropped") {
      openPaths(host, event.paths, host.platform.surface).catch((error) =>
        windows.presenter.notify({ severity: "error", title: "Tabext", message: messageOf(error) }),
      );
    }
    if (event.type !== "tray") return;
    if (event.action === "open") windows.open({ page: "home" });
    if (event.action === "setup") windows.open({ page: "welcome" });
    if (event.action === "pause") status.paused = !status.paused;
    if (event.action === "quit") status.quit();
  });
  onboarding.windowsPossible.on(() => shell.start());
  shell.start();
  // Whoever started us may be typing elsewhere by the time that it appears.
  if (status.isFirstRun && process.stdout.isTTY) {
    windows.open({ page: "welcome" }, { focus: false });
  }
}
