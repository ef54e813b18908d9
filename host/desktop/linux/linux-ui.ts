import { shellWindows } from "../shell/shell-ui.ts";
import type { DesktopUi, Surfaces } from "../ui.ts";
import { gtkShell } from "./gtk-shell.ts";
import { linuxTray } from "./tray/tray.ts";
import type { WatchOldTray } from "./tray/xembed-icon.ts";

interface UiParts {
  backend: "x11" | "wayland";
  surfaces: Surfaces & { start(): void; stop(): Promise<void> | void };
  watchOldTray: WatchOldTray;
}

/** Panels and the tray icon come from the host itself. Only web pages need the shell. */
export function linuxUi(
  env: NodeJS.ProcessEnv,
  { backend, surfaces, watchOldTray }: UiParts,
): DesktopUi {
  const shell = gtkShell(env, backend);
  const tray = linuxTray(env, watchOldTray);
  return {
    ...shellWindows(shell),
    surfaces,
    tray,
    start() {
      surfaces.start();
      shell.allow();
    },
    async stop() {
      await Promise.all([surfaces.stop(), shell.stop(), tray.stop()]);
    },
  };
}
