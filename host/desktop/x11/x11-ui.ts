import type { Capability } from "../desktop.ts";
import { gtkCapability, gtkShell } from "../linux/gtk-shell.ts";
import { linuxTray, trayCapability } from "../linux/tray/tray.ts";
import { shellWindows } from "../shell/shell-ui.ts";
import type { DesktopUi } from "../ui.ts";
import type { Bystander } from "./surfaces/panel-input.ts";
import { X11Surfaces } from "./surfaces/x11-surfaces.ts";
import { watchXembedTray } from "./xembed-watch.ts";

/** Panels and the tray icon come from the host itself. Only web pages need the shell. */
export function x11Ui(env: NodeJS.ProcessEnv, bystander: Bystander): DesktopUi {
  const shell = gtkShell(env);
  const surfaces = new X11Surfaces(env, bystander);
  const tray = linuxTray(env, watchXembedTray);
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

export function x11UiCapabilities(): Promise<Capability[]> {
  const tray = process.env["DISPLAY"] ? [trayCapability(process.env, watchXembedTray)] : [];
  return Promise.all([gtkCapability(), ...tray]);
}
