import type { Emitter } from "../base/emitter.ts";
import type { Rectangle } from "../engine/input.ts";

export type PanelKind = "popup" | "palette" | "bar" | "notices" | "progress" | "dialog";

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

export type SurfaceEvent =
  /** Also after a restart, when none is loaded any more. */
  | { type: "started" }
  /** They will not come, or come again. */
  | { type: "failed"; reason: string }
  | { type: "dismissed"; panel: PanelKind };

/** The windows without a frame that panels are drawn on, one for each kind. */
export interface Surfaces {
  readonly available: boolean;
  readonly display: Display;
  readonly events: Emitter<SurfaceEvent>;
  /** Makes a hidden one. Unless `focusable`, it never takes the keyboard. */
  load(panel: PanelKind, url: string, focusable: boolean): void;
  show(panel: PanelKind, bounds: Rectangle, isGlass?: boolean): void;
  hide(panel: PanelKind): Promise<void>;
  /** For those that live but do not work. After several in a row they fail, with this reason. */
  restart(reason: string): void;
}

export interface LibraryWindow {
  /** Files were dropped on it that its page does not get. */
  readonly dropped: Emitter<readonly string[]>;
  /** Opens it at this address, or raises it as it is. */
  open(url: string, options: { focus: boolean }): void;
}

export interface Tray {
  readonly chosen: Emitter<TrayAction>;
  show(state: TrayState): void;
}

/** All that one desktop can show of Tabext. None of it decides anything. */
export interface DesktopUi {
  readonly available: boolean;
  readonly surfaces: Surfaces;
  readonly library: LibraryWindow;
  readonly tray: Tray;
  choosePath(request: PathRequest): Promise<string | undefined>;
  /** It may be tried again after a failure, but not after `stop`: the host could never end. */
  start(): void;
  stop(): Promise<void>;
}
