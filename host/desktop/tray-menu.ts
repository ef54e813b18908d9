import type { TrayAction, TrayState } from "./ui.ts";

export const TRAY_ACTIONS: readonly TrayAction[] = ["open", "pause", "setup", "quit"];

export type TrayEntry = { label: string; action: TrayAction } | "separator";

/** The menu of the tray icon, on every desktop. */
export function trayMenu({ paused, needsSetup }: TrayState): TrayEntry[] {
  const entries: TrayEntry[] = [
    { label: "Open Tabext", action: "open" },
    { label: paused ? "Resume" : "Pause", action: "pause" },
  ];
  if (needsSetup) entries.push({ label: "Finish Setup…", action: "setup" });
  return [...entries, "separator", { label: "Quit", action: "quit" }];
}

export function trayTooltip({ paused }: TrayState): string {
  return paused ? "Tabext is paused" : "Tabext";
}
