// What the host and its helper threads say to each other.
import type { Focus, Rectangle } from "../../engine/input.ts";
import type { Sight } from "../editing/ports.ts";
import type { ClipboardCalls, KeyCalls, KeyReport } from "../tap/protocol.ts";
import type { TrayEntry } from "../tray-menu.ts";
import type {
  PathRequest,
  Picture,
  Screens,
  SurfaceInput,
  SurfaceKind,
  TrayAction,
} from "../ui.ts";

/** The message that tells a thread of new requests. */
export const WAKE = 0x8001;

export interface Front {
  focus: Focus;
  /** The control that has the keyboard. A browser has one for all its fields. */
  control: number;
  isPassword: boolean;
  isElevated: boolean;
  isConsole: boolean;
}

/** The thread of the hooks. It never waits for an app, or for the host. */
export interface HookCalls extends KeyCalls {
  /** The host is alive. Its answer follows all earlier reports. */
  ping(): void;
  /** False if that window is gone. */
  activate(window: string): boolean;
  /** For the app window of this title. False if there is none. */
  raiseWindow(wish: { title: string; bounds?: Rectangle }): boolean;
  closeWindow(title: string): void;
  /** Lets the program that is started next come to the front. */
  yieldFront(): void;
}

export type HookReport =
  | KeyReport
  | { type: "front"; front: Front }
  /** An app has moved the focus within its window. */
  | { type: "fieldMoved" }
  /** Keys are waiting. A host that says nothing loses them to the app. */
  | { type: "waiting" }
  /** Keys may have gone unheard. */
  | { type: "gap" };

export interface LoanRead {
  type: "loanRead";
  /** By a program that is not in front: the app's own helper, or one that watches the clipboard. */
  isByAnother: boolean;
}

export interface FieldFacts {
  /** `items` also stands for text that cannot be changed. `unanswered` is worth asking again. */
  kind: "text" | "password" | "items" | "unknown" | "unanswered";
  isStandIn: boolean;
  /** An input method turns the keys into other text. */
  composes: boolean;
}

export interface FieldSight extends Pick<
  Sight,
  "field" | "state" | "before" | "hasSelection" | "isBlank" | "isPrompt"
> {
  canReplace: boolean;
}

/** The thread that asks other apps, and so may have to wait. `back` is in units of `before`. */
export interface FieldCalls {
  hasAutomation(): boolean;
  facts(): FieldFacts;
  look(reach: number): FieldSight | undefined;
  placeCaret(change: { field: string; back: number }): boolean;
  replace(change: { field: string; back: number; text: string }): void;
  caret(): Rectangle | undefined;
  /** Nothing where only a copy can tell. */
  selection(): { text: string; editable: boolean } | undefined;
  fieldText(): string | undefined;
  /** False where a drag or a double click selects no text, as on a title bar. */
  maySelect(): boolean;
}

export interface Look extends Screens {
  isDark: boolean;
}

export interface TrayLook {
  /** A PNG. */
  icon: Uint8Array;
  tooltip: string;
  menu: TrayEntry[];
}

/** The thread of our own windows. */
export interface PanelCalls {
  look(): Look;
  show(
    frame: Pick<Picture, "width" | "height" | "pixels"> & { kind: SurfaceKind; bounds: Rectangle },
  ): void;
  hide(kind: SurfaceKind): void;
  showTray(look: TrayLook): void;
}

export type PanelReport =
  | { type: "look"; look: Look }
  | { type: "input"; kind: SurfaceKind; input: SurfaceInput }
  | { type: "tray"; action: TrayAction };

/** A thread that lives for one call, which may take as long as the user does. */
export interface ShellCalls {
  /** False if no app took it. */
  open(link: { scheme: string; target: string }): boolean;
  choosePath(request: PathRequest): string | undefined;
}

export interface Roles {
  keys: { calls: HookCalls; report: HookReport };
  clipboard: { calls: ClipboardCalls; report: LoanRead };
  fields: { calls: FieldCalls; report: never };
  panels: { calls: PanelCalls; report: PanelReport };
  shell: { calls: ShellCalls; report: never };
}

export interface ThreadData {
  role: keyof Roles;
  /** False keeps UI Automation and MSAA out of every app. */
  usesAccessibility: boolean;
}
