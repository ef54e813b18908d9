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
