import type { ErrorCode } from "@tabext/sdk";
import type { FieldCommand, FieldReport } from "../../desktop/playground/messages.ts";
import type { PanelKind } from "../../desktop/ui.ts";
import type { Panel, PanelGesture } from "../../panels/contents.ts";
import type { Size } from "../../panels/placement.ts";
import type { WindowCalls, WindowEvents } from "./window.ts";

export interface IconData {
  body: string;
  width: number;
  height: number;
}

export interface Look {
  /** Without it, the system's is followed. */
  appearance: "light" | "dark" | undefined;
  /** What lies behind a panel can show through it. */
  translucent: boolean;
}

/** What a page may ask of the host. */
export interface Calls extends WindowCalls {
  icon(params: { name: string; offline: boolean }): IconData | undefined;
  gesture(params: PanelGesture): void;
  /** An overlay has drawn its panel, at this size in the page's pixels. */
  drawn(params: Size): void;
  playground(params: FieldReport): void;
  /** From another `tabext` command: open these files, or with none, the window. */
  handOver(params: { paths: readonly string[] }): void;
}

/** What the host tells a page. */
export interface Events extends WindowEvents {
  look: Look;
  /** An overlay is told how large its screen is, in the page's pixels. */
  show: Panel & { room?: Size | undefined };
  hide: PanelKind;
  playground: FieldCommand;
}

export type ParamsOf<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
export type ResultOf<Name extends keyof Calls> = ReturnType<Calls[Name]>;

export type HostMessage =
  | { event: keyof Events; data: unknown }
  | { id: number; result?: unknown; error?: { code: ErrorCode; message: string } };
