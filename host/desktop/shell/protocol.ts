// What the host and a shell's script say to each other. It also runs in GJS and osascript.
import type { Rectangle } from "../../engine/input.ts";
import type {
  Display,
  PanelKind,
  PathRequest,
  SurfaceEvent,
  TrayAction,
  TrayState,
} from "../ui.ts";

/** One line of JSON each, on the script's stdin: addresses hold the token, so none is an argument. */
export type ShellCommand =
  | { type: "load"; panel: PanelKind; url: string; focusable: boolean }
  | { type: "show"; panel: PanelKind; bounds: Rectangle; isGlass: boolean }
  | { type: "hide"; panel: PanelKind; id: number }
  | { type: "window"; url: string; focus: boolean }
  | { type: "choose"; request: PathRequest; id: number }
  | { type: "tray"; state: TrayState };

/** One line of JSON each, on its stdout. */
export type ShellReport =
  | SurfaceEvent
  | { type: "display"; display: Display }
  /** One of the panels has taken the keyboard, or lost it. Only macOS needs to tell. */
  | { type: "keyboard"; isOurs: boolean }
  | { type: "dropped"; paths: readonly string[] }
  | { type: "tray"; action: TrayAction }
  | { type: "done"; id: number; path?: string | undefined };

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
