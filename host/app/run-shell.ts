import { messageOf } from "@tabext/sdk";
import { warn } from "../cli/output.ts";
import type { DesktopUi } from "../desktop/ui.ts";
import type { WindowContext } from "../window/calls/context.ts";
import { openPaths } from "../window/calls/files.ts";
import type { OpenPages } from "../window/open-pages.ts";

const NO_WINDOWS =
  'The popup and the window cannot be shown. "tabext doctor" says what to install.';

/** Starts the window shell, keeps its tray icon current, and acts on what the user does there. */
export function runShell(
  ui: DesktopUi,
  windows: OpenPages,
  { host, status, onboarding }: Pick<WindowContext, "host" | "status" | "onboarding">,
): void {
  const drawTray = (): void =>
    ui.tray.show({ paused: status.paused, needsSetup: onboarding.needsSetup });
  status.changed.on(drawTray);
  onboarding.changed.on(drawTray);
  drawTray();
  ui.surfaces.events.on((event) => {
    if (event.type === "failed") warn(`warning: ${NO_WINDOWS} ${event.reason}`);
  });
  ui.library.dropped.on((paths) => {
    openPaths(host, paths, host.platform.surface).catch((error) =>
      windows.presenter.notify({ severity: "error", title: "Tabext", message: messageOf(error) }),
    );
  });
  ui.tray.chosen.on((action) => {
    if (action === "open") windows.open({ page: "home" });
    if (action === "setup") windows.open({ page: "welcome" });
    if (action === "pause") status.paused = !status.paused;
    if (action === "quit") status.quit();
  });
  onboarding.windowsPossible.on(() => ui.start());
  ui.start();
  // Whoever started us may be typing elsewhere by the time that it appears.
  if (status.isFirstRun && process.stdout.isTTY) {
    windows.open({ page: "welcome" }, { focus: false });
  }
}
