import { trayIconPath } from "../../tray-icon.ts";
import { type TrayEntry, trayMenu, trayTooltip } from "../../tray-menu.ts";
import type { TrayState } from "../../ui.ts";

/** All that either kind of tray shows. */
export interface TrayLook {
  iconPath: string;
  tooltip: string;
  menu: TrayEntry[];
}

export function lookOf(state: TrayState): TrayLook {
  return { iconPath: trayIconPath(state), tooltip: trayTooltip(state), menu: trayMenu(state) };
}
