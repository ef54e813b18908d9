import { buildPath } from "../os/paths.ts";
import type { TrayState } from "./ui.ts";

export function trayIconPath({ paused }: TrayState): string {
  return buildPath("ui", paused ? "tabext-paused.svg" : "tabext.svg");
}
