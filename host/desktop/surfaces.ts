import type { Emitter } from "../base/emitter.ts";
import type { Rectangle } from "../engine/input.ts";
import type { PanelKind } from "../panels/contents.ts";

export interface Display {
  /** The usable part of each screen, in screen pixels. The main one is first. */
  screens: readonly Rectangle[];
  /** Screen pixels for each of a page's. */
  scale: number;
  /** Windows can be see-through. */
  translucent: boolean;
}

export interface TrayState {
  paused: boolean;
  needsSetup: boolean;
}

export type TrayAction = "open" | "pause" | "setup" | "quit";

export interface PathRequest {
  title: string;
  type: "file" | "folder";
}

export type ShellEvent =
  /** Also after a restart, when it has no windows. */
  | { type: "started" }
  /** It will not run, or run again. */
  | { type: "failed"; reason: string }
  | { type: "display"; display: Display }
  | { type: "dismissed"; panel: PanelKind }
  /** One of the panels has taken the keyboard, or lost it. Only macOS needs to be told. */
  | { type: "keyboard"; isOurs: boolean }
  /** Files were dropped on a window whose page does not get them. */
  | { type: "dropped"; paths: readonly string[] }
  | { type: "tray"; action: TrayAction };

/** A platform's windows around our pages. It decides nothing. */
export interface Shell {
  readonly available: boolean;
  readonly display: Display;
  readonly events: Emitter<ShellEvent>;
  /** It may be tried again after a failure, but not after `stop`: the host could never end. */
  start(): void;
  stop(): Promise<void>;
  /** For a shell that lives but does not work. After several in a row it fails, with this reason. */
  restart(reason: string): void;
  /** Makes a hidden window without a frame. Unless `focusable`, it never takes the keyboard. */
  loadPanel(panel: PanelKind, url: string, focusable: boolean): void;
  showPanel(panel: PanelKind, bounds: Rectangle, isGlass?: boolean): void;
  hidePanel(panel: PanelKind): Promise<void>;
  /** Opens the library window at this address, or raises it as it is. */
  openWindow(url: string, options: { focus: boolean }): void;
  choosePath(request: PathRequest): Promise<string | undefined>;
  setTray(state: TrayState): void;
}
