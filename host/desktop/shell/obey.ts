// Runs inside a shell's script, in GJS or osascript.
import type { Rectangle } from "../../engine/input.ts";
import type { PanelKind, PathRequest, TrayState } from "../ui.ts";
import type { ShellCommand, ShellReport } from "./messages.ts";

interface Panel {
  show(bounds: Rectangle, isGlass: boolean): void;
  hide(): void;
}

/** What each platform's script supplies. */
export interface Toolkit {
  createPanel(kind: PanelKind, url: string, focusable: boolean): Panel;
  afterHiding?(): void;
  openLibraryWindow(url: string, focus: boolean): void;
  choosePath(request: PathRequest, onChosen: (path: string | undefined) => void): void;
  setTray(state: TrayState): void;
  report(message: ShellReport): void;
}

/** Gives the function that carries out one of the host's commands. */
export function obeyWith(toolkit: Toolkit): (command: ShellCommand) => void {
  const panels = new Map<PanelKind, Panel>();
  return (command) => {
    switch (command.type) {
      case "load": {
        const { panel, url, focusable } = command;
        if (!panels.has(panel)) panels.set(panel, toolkit.createPanel(panel, url, focusable));
        return;
      }
      case "show":
        return panels.get(command.panel)?.show(command.bounds, command.isGlass);
      case "hide":
        panels.get(command.panel)?.hide();
        toolkit.report({ type: "done", id: command.id });
        return toolkit.afterHiding?.();
      case "window":
        return toolkit.openLibraryWindow(command.url, command.focus);
      case "choose":
        return toolkit.choosePath(command.request, (path) =>
          toolkit.report({ type: "done", id: command.id, path }),
        );
      case "tray":
        return toolkit.setTray(command.state);
    }
  };
}
