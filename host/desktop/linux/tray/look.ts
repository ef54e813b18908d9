import { buildPath } from "../../../os/paths.ts";
import { type TrayEntry, trayMenu, trayTooltip } from "../../tray-menu.ts";
import type { TrayState } from "../../ui.ts";

/** All that either kind of tray shows. */
export interface TrayLook {
  iconPath: string;
  tooltip: string;
  menu: TrayEntry[];
}

export function lookOf(state: TrayState): TrayLook {
  const iconPath = buildPath("ui", state.paused ? "tabext-paused.svg" : "tabext.svg");
  return { iconPath, tooltip: trayTooltip(state), menu: trayMenu(state) };
}
