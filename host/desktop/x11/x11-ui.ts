import type { Capability } from "../desktop.ts";
import { gtkCapability } from "../linux/gtk-shell.ts";
import { linuxUi } from "../linux/linux-ui.ts";
import { trayCapability } from "../linux/tray/tray.ts";
import type { DesktopUi } from "../ui.ts";
import type { Bystander } from "./surfaces/panel-input.ts";
import { X11Surfaces } from "./surfaces/x11-surfaces.ts";
import { watchXembedTray } from "./xembed-watch.ts";

export function x11Ui(env: NodeJS.ProcessEnv, bystander: Bystander): DesktopUi {
  const surfaces = new X11Surfaces(env, bystander);
  return linuxUi(env, { backend: "x11", surfaces, watchOldTray: watchXembedTray });
}

export function x11UiCapabilities(): Promise<Capability[]> {
  const tray = process.env["DISPLAY"] ? [trayCapability(process.env, watchXembedTray)] : [];
  return Promise.all([gtkCapability(), ...tray]);
}
