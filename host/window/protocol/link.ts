import type { ErrorCode } from "@tabext/sdk";
import type { FieldCommand, FieldReport } from "../../desktop/playground/messages.ts";
import type { PanelKind, Picture, SurfaceInput, SurfaceKind } from "../../desktop/ui.ts";
import type { Rectangle } from "../../engine/input.ts";
import type { NumberedDialog, NumberedGesture } from "../../panels/contents.ts";
import type { IconData } from "../../panels/icons/icon-store.ts";
import type { Size } from "../../panels/placement.ts";
import type { WindowCalls, WindowEvents } from "./window.ts";

/** Without one, the system's is followed. */
export type Appearance = "light" | "dark" | undefined;

/** What the pictures for a page must suit. */
export interface Viewport extends Size {
  density: number;
  isDark: boolean;
}

/** What a page may ask of the host. */
export interface Calls extends WindowCalls {
  icon(params: { name: string; offline: boolean }): IconData | undefined;
  gesture(params: NumberedGesture): void;
  /** An overlay has drawn its dialog, at this size in the page's pixels. */
  drawn(params: Size): void;
  viewport(params: Viewport): void;
  /** The last picture of this kind is on its canvas. */
  shown(params: SurfaceKind): void;
  surfaceInput(params: { kind: SurfaceKind; input: SurfaceInput }): void;
  playground(params: FieldReport): void;
  /** From another `tabext` command: open these files, or with none, the window. */
  handOver(params: { paths: readonly string[] }): void;
}

/** What the host tells a page. */
export interface Events extends WindowEvents {
  look: { appearance: Appearance };
  /** An overlay is told how large its screen is, in the page's pixels. */
  dialog: { dialog: NumberedDialog; anchor: Rectangle | undefined; room?: Size | undefined };
  /** Its pixels come with it, as bytes. */
  picture: Omit<Picture, "pixels"> & { kind: SurfaceKind; bounds: Rectangle };
  hide: PanelKind;
  playground: FieldCommand;
}

export type ParamsOf<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
export type ResultOf<Name extends keyof Calls> = ReturnType<Calls[Name]>;

export type HostMessage =
  | { event: keyof Events; data: unknown }
  | { id: number; result?: unknown; error?: { code: ErrorCode; message: string } };
