import { Emitter } from "../../base/emitter.ts";
import type { Rectangle } from "../../engine/input.ts";
import type {
  DesktopUi,
  Display,
  PanelKind,
  SurfaceEvent,
  Surfaces,
  TrayAction,
  TrayState,
} from "../ui.ts";
import { ShellProcess, type ShellScript } from "./shell-process.ts";

/** Surfaces that a shell's script makes. They know where they are, and who has the keyboard. */
export class ShellSurfaces implements Surfaces {
  readonly events = new Emitter<SurfaceEvent>();
  hasKeyboard = false;
  readonly #shell: ShellProcess;
  readonly #shown = new Map<PanelKind, Rectangle>();

  constructor(shell: ShellProcess) {
    this.#shell = shell;
    shell.reports.on((report) => {
      if (report.type === "keyboard") this.hasKeyboard = report.isOurs;
      if (report.type === "dismissed") this.events.emit(report);
      if (report.type !== "started" && report.type !== "failed") return;
      this.hasKeyboard = false;
      this.#shown.clear();
      this.events.emit(report);
    });
  }

  get available(): boolean {
    return this.#shell.available;
  }

  get display(): Display {
    return this.#shell.display;
  }

  covers(point: Rectangle): boolean {
    return [...this.#shown.values()].some(
      ({ x, y, width, height }) =>
        point.x >= x && point.x < x + width && point.y >= y && point.y < y + height,
    );
  }

  load(panel: PanelKind, url: string, focusable: boolean): void {
    this.#shell.send({ type: "load", panel, url, focusable });
  }

  show(panel: PanelKind, bounds: Rectangle, isGlass = false): void {
    this.#shown.set(panel, bounds);
    this.#shell.send({ type: "show", panel, bounds, isGlass });
  }

  async hide(panel: PanelKind): Promise<void> {
    this.#shown.delete(panel);
    await this.#shell.ask((id) => ({ type: "hide", panel, id }));
  }

  restart(reason: string): void {
    this.#shell.restart(reason);
  }
}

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
