import { Emitter } from "../../base/emitter.ts";
import { contains, type Rectangle } from "../../engine/input.ts";
import {
  type DesktopUi,
  type PageWindowEvent,
  type PageWindows,
  type PanelKind,
  type Screens,
  takesKeyboard,
} from "../ui.ts";
import type { ShellProcess } from "./shell-process.ts";

/** Windows that a shell's script makes. They know where they are, and who has the keyboard. */
export class ShellPages implements PageWindows {
  readonly events = new Emitter<PageWindowEvent>();
  hasKeyboard = false;
  readonly #shell: ShellProcess;
  readonly #shown = new Map<PanelKind, Rectangle>();

  constructor(shell: ShellProcess) {
    this.#shell = shell;
    shell.reports.on((report) => {
      if (report.type === "keyboard") this.hasKeyboard = report.isOurs;
      if (report.type === "dismissed") this.events.emit(report);
      if (report.type !== "ended" && report.type !== "failed") return;
      this.hasKeyboard = false;
      this.#shown.clear();
      this.events.emit(report);
    });
  }

  get available(): boolean {
    return this.#shell.available;
  }

  get display(): Screens {
    return this.#shell.display;
  }

  covers(point: Rectangle): boolean {
    return [...this.#shown.values()].some((bounds) => contains(bounds, point));
  }

  load(panel: PanelKind, url: string): void {
    this.#shell.send({ type: "load", panel, url, focusable: takesKeyboard(panel) });
  }

  show(panel: PanelKind, bounds: Rectangle): void {
    this.#shown.set(panel, bounds);
    this.#shell.send({ type: "show", panel, bounds });
  }

  async hide(panel: PanelKind): Promise<void> {
    this.#shown.delete(panel);
    if (this.#shell.isRunning) await this.#shell.ask((id) => ({ type: "hide", panel, id }));
  }

  restart(reason: string): void {
    this.#shell.restart(reason);
  }
}

/** The windows that hold web pages, where one script in the desktop's own toolkit makes them all. */
export function shellWindows(
  shell: ShellProcess,
): Pick<DesktopUi, "library" | "choosePath"> & { pages: ShellPages } {
  const dropped = new Emitter<readonly string[]>();
  shell.reports.on((report) => report.type === "dropped" && dropped.emit(report.paths));
  return {
    pages: new ShellPages(shell),
    library: { dropped, open: (url, { focus }) => shell.send({ type: "window", url, focus }) },
    choosePath: async (request) =>
      (await shell.ask((id) => ({ type: "choose", request, id })))?.path,
  };
}
