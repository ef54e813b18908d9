// What the host and a shell's script say to each other. It also runs in GJS and osascript.
import type { Rectangle } from "../../engine/input.ts";
import type {
  PageWindowEvent,
  PanelKind,
  PathRequest,
  Screens,
  TrayAction,
  TrayState,
} from "../ui.ts";

/** One line of JSON each, on the script's stdin: addresses hold the token, so none is an argument. */
export type ShellCommand =
  | { type: "load"; panel: PanelKind; url: string; focusable: boolean }
  | { type: "show"; panel: PanelKind; bounds: Rectangle }
  | { type: "hide"; panel: PanelKind; id: number }
  | { type: "window"; url: string; focus: boolean }
  | { type: "choose"; request: PathRequest; id: number }
  | { type: "inUse"; id: number }
  | { type: "tray"; state: TrayState };

/** The answer to a command that has an id. */
export interface Done {
  type: "done";
  id: number;
  path?: string | undefined;
  isInUse?: boolean;
}

/** One line of JSON each, on its stdout. */
export type ShellReport =
  | PageWindowEvent
  | { type: "started" }
  | { type: "display"; display: Screens }
  /** One of the panels has taken the keyboard, or lost it. Only macOS needs to tell. */
  | { type: "keyboard"; isOurs: boolean }
  | { type: "dropped"; paths: readonly string[] }
  | { type: "tray"; action: TrayAction }
  | Done;

interface Panel {
  show(bounds: Rectangle): void;
  hide(): void;
}

/** What each platform's script supplies. */
export interface Toolkit {
  createPanel(kind: PanelKind, url: string, focusable: boolean): Panel;
  afterHiding?(): void;
  openLibraryWindow(url: string, focus: boolean): void;
  choosePath(request: PathRequest, onChosen: (path: string | undefined) => void): void;
  /** Something would be lost if it ended now. Without this, that is always so. */
  isInUse?(): boolean;
  setTray?(state: TrayState): void;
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
        return panels.get(command.panel)?.show(command.bounds);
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
      case "inUse":
        return toolkit.report({
          type: "done",
          id: command.id,
          isInUse: toolkit.isInUse?.() ?? true,
        });
      case "tray":
        return toolkit.setTray?.(command.state);
    }
  };
}
