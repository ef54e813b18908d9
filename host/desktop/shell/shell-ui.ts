import { Emitter } from "../../base/emitter.ts";
import type { DesktopUi, TrayAction, TrayState } from "../ui.ts";
import { ShellProcess, type ShellScript } from "./shell-process.ts";
import { ShellSurfaces } from "./shell-surfaces.ts";

/** A desktop's windows and tray, where one script in its own toolkit makes them all. */
export function shellUi(script: ShellScript): DesktopUi & { surfaces: ShellSurfaces } {
  const shell = new ShellProcess(script);
  const [dropped, chosen] = [new Emitter<readonly string[]>(), new Emitter<TrayAction>()];
  let trayState: TrayState | undefined;

  function showTray(state: TrayState): void {
    trayState = state;
    shell.send({ type: "tray", state });
  }

  shell.reports.on((report) => {
    if (report.type === "started" && trayState) showTray(trayState);
    if (report.type === "dropped") dropped.emit(report.paths);
    if (report.type === "tray") chosen.emit(report.action);
  });
  return {
    get available() {
      return shell.available;
    },
    surfaces: new ShellSurfaces(shell),
    library: { dropped, open: (url, { focus }) => shell.send({ type: "window", url, focus }) },
    tray: { chosen, show: showTray },
    choosePath: (request) => shell.ask((id) => ({ type: "choose", request, id })),
    start: () => shell.start(),
    stop: () => shell.stop(),
  };
}
