import type { Rectangle } from "../../engine/input.ts";
import type { PanelKind } from "../../panels/contents.ts";
import type { PathRequest, ShellEvent, TrayState } from "../surfaces.ts";

/** One line of JSON each, on the script's stdin: addresses hold the token, so none is an argument. */
export type ShellCommand =
  | { type: "load"; panel: PanelKind; url: string; focusable: boolean }
  | { type: "show"; panel: PanelKind; bounds: Rectangle; isGlass: boolean }
  | { type: "hide"; panel: PanelKind; id: number }
  | { type: "window"; url: string; focus: boolean }
  | { type: "choose"; request: PathRequest; id: number }
  | { type: "tray"; state: TrayState };

/** One line of JSON each, on its stdout. */
export type ShellReport = ShellEvent | { type: "done"; id: number; path?: string | undefined };
