import type { Emitter } from "../base/emitter.ts";
import type { Rectangle, TypedInput } from "../engine/input.ts";

/** The panels that Tabext paints. */
export type SurfaceKind = "popup" | "palette" | "bar" | "tooltip" | "notices" | "progress";
/** A dialog is a web page. */
export type PanelKind = SurfaceKind | "dialog";

export function takesKeyboard(kind: PanelKind): boolean {
  return kind === "dialog" || kind === "palette";
}

/** Few desktops blur what lies behind a panel, so little of that may show. */
export const GLASS_OPACITY = 0.96;
/** One notch of the wheel, in a layout's units: two rows of the popup. */
export const WHEEL_NOTCH = 64;

export interface Screens {
  /** The usable part of each, in screen units. The main one is first. */
  screens: readonly Rectangle[];
  /** Screen units for each of a layout's or a page's. */
  scale: number;
  /** That of each screen, where they may differ. */
  scales?: readonly number[];
}

export interface Fonts {
  /** The desktop's own, where it names one. */
  family: string | undefined;
  /** Files that the painter would not find by itself, for characters that its fonts lack. */
  spares: readonly string[];
}

export interface Display extends Screens {
  /** Pixels for each screen unit: 2 on a Retina screen. */
  density: number;
  /** How opaque the glass material is here. Nothing where a surface cannot be see-through. */
  glassOpacity: number | undefined;
  isDark: boolean;
  fonts?: Fonts;
}

/** A part of a picture, for those who cannot see it. Its bounds are in the picture's pixels. */
export interface Part {
  role: "listbox" | "option" | "toolbar" | "button" | "group" | "status" | "alert" | "text";
  name: string;
  bounds: Rectangle;
  isSelected?: boolean | undefined;
  isDisabled?: boolean | undefined;
  parts?: readonly Part[];
}

export interface Picture {
  width: number;
  height: number;
  /** Red, green, blue and alpha, premultiplied. */
  pixels: Uint8Array;
  cornerRadius: number;
  isGlass: boolean;
  parts: readonly Part[];
  /** A screen reader says each of its lines that the last picture lacked. */
  spoken: string;
  /** The caret of its text field, for an input method's list. */
  caret?: Rectangle | undefined;
}

/** In a picture's pixels. */
export interface Point {
  x: number;
  y: number;
}

/** What the user does on a surface. */
export type SurfaceInput =
  | { type: "hover"; at: Point | undefined }
  /** `from` is where the button went down, if that may be elsewhere. */
  | { type: "click"; from?: Point | undefined; at: Point; secondary: boolean }
  /** Down is positive, in a layout's units. */
  | { type: "wheel"; at: Point; distance: number }
  | { type: "typed"; input: TypedInput }
  /** What an input method has yet to finish. */
  | { type: "composing"; text: string }
  | { type: "dismiss" };

/** The windows without a frame that panels are painted on, one for each kind. They only show. */
export interface Surfaces {
  readonly available: boolean;
  /** Nothing until the surfaces are ready. */
  readonly display: Display | undefined;
  /** Where a surface has a density of its own, as on one of two unlike monitors. */
  displayOf?(kind: SurfaceKind): Display | undefined;
  /** The display is another, or what was on show has been lost. */
  readonly changed: Emitter;
  readonly input: Emitter<{ kind: SurfaceKind; input: SurfaceInput }>;
  /**
   * Is done with the pixels when it returns, and ready for this kind's next when it resolves.
   * `beside` is the anchor that the bounds follow, if they follow one.
   */
  show(kind: SurfaceKind, picture: Picture, bounds: Rectangle, beside?: Rectangle): Promise<void>;
  /** Resolves once it has gone, and with it its hold on the keyboard. */
  hide(kind: SurfaceKind): Promise<void>;
}

export type PageWindowEvent =
  /** The shell has ended, with all its pages. It starts again when next needed. */
  | { type: "ended" }
  /** It will not start, or start again. */
  | { type: "failed"; reason: string }
  | { type: "dismissed"; panel: PanelKind };

/** The windows without a frame that hold a web page, one for each kind. */
export interface PageWindows {
  readonly available: boolean;
  /** Known by the time that a page has loaded. */
  readonly display: Screens;
  readonly events: Emitter<PageWindowEvent>;
  /** They are a browser's: each shows as soon as it loads, and the user can close it. */
  readonly areInBrowser?: boolean;
  /** Makes a hidden one, unless it is there. That keeps the shell for a while. */
  load(panel: PanelKind, url: string): void;
  show(panel: PanelKind, bounds: Rectangle): void;
  hide(panel: PanelKind): Promise<void>;
  /** For those that live but do not work. After several in a row they fail, with this reason. */
  restart(reason: string): void;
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
  /** Without surfaces of the desktop's own, pictures are shown in `pages`. */
  readonly surfaces: Surfaces | undefined;
  readonly pages: PageWindows;
  /** These two need the shell, as `pages` do. */
  readonly library: LibraryWindow;
  choosePath(request: PathRequest): Promise<string | undefined>;
  readonly tray: Tray;
  /** It may be tried again after a failure, but not after `stop`: the host could never end. */
  start(): void;
  stop(): Promise<void>;
}
