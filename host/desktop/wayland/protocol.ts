// What the host and its agent say to each other. The agent stands at the compositor's side: it is a
// Shell extension on GNOME, and a small process elsewhere. It passes keys on without the host.
import type { Rectangle } from "../../engine/input.ts";
import type { Stroke } from "../linux/keys/keymap.ts";
import type { SurfaceInput, SurfaceKind } from "../ui.ts";

/** An agent may outlive the Tabext that installed it. Raise this with any change here. */
export const PROTOCOL_VERSION = 1;

export type SelectionName = "clipboard" | "primary";
export const SELECTIONS: readonly SelectionName[] = ["clipboard", "primary"];

/** What this compositor lets Tabext do. */
export interface Abilities {
  compositor: "wlroots" | "kwin" | "gnome";
  /** Where keys are heard, or else why they are not. */
  keys: "all-apps" | "text-fields" | "slot-taken" | "not-set-up" | "no-protocol";
  pressesKeys: boolean;
  /** Without it, a click is known only by the caret that it moves. */
  hearsClicks: boolean;
  hasClipboard: boolean;
  hasPanels: boolean;
  knowsWindows: boolean;
}

export interface AppWindow {
  id: string;
  appId: string;
  title: string;
  pid?: number | undefined;
  /** A point on its screen. */
  at?: { x: number; y: number } | undefined;
  /** Left out where the compositor does not tell. */
  isXwayland?: boolean | undefined;
}

/** The field that the app has opened to input methods. */
export interface TextField {
  isSecret: boolean;
  isTerminal: boolean;
}

export interface Screen extends Rectangle {
  /** Pixels for each screen unit. */
  density: number;
}

/** The keys that the host must see before the app does. */
export interface Watch {
  /** By key code and modifiers, with no locks. */
  strokes: [keycode: number, mods: number][];
  /** The keys behind these wait until the host has seen them. */
  leadIns: [keycode: number, mods: number][];
  /** The palette is open. */
  takesAll: boolean;
  /** The modifier that each such key sets while it is down. Keys that lock or switch have 0. */
  modifierKeys: [keycode: number, mask: number][];
}

export interface Frame {
  kind: SurfaceKind;
  width: number;
  height: number;
  pixels: Uint8Array;
  bounds: Rectangle;
  /** The compositor is to put it at the caret, whose place it keeps to itself. */
  isAtCaret: boolean;
}

export type Formats = [type: string, data: Uint8Array][];

export interface Calls {
  /** The first call. `secret` is what the user's key file holds. Gives the abilities, or a refusal. */
  hello(hello: {
    version: number;
    secret: string;
    role: "host" | "guest" | "successor";
  }): Abilities | Refusal;
  /** Its answer follows all earlier news. */
  ping(): void;

  watch(watch: Watch): void;
  /** Keeps later keys back. */
  hold(): void;
  /** Decides on the oldest key that was kept back. */
  answer(passes: boolean): void;
  /** Lets keys flow, unless more than this many have been reported. */
  open(seen: number): boolean;
  /** The host has heard of a lapse. */
  resume(): void;
  tap(strokes: Stroke[]): void;
  commit(text: string): boolean;

  /** Nothing if the owner gives nothing, and `false` if it hangs or sends too much. */
  read(request: {
    selection: SelectionName;
    type: string;
    room: number;
    patience: number;
  }): Uint8Array | false | undefined;
  /** What is given back after a loan must not replace what the user has copied since. */
  offer(offer: { selection: SelectionName; formats: Formats; isReturn: boolean }): void;

  show(frame: Frame): void;
  hide(kind: SurfaceKind): void;
  /** `hidden` is a caret that a frame can be put at. */
  caret(): Rectangle | "hidden" | undefined;
  /** Waits, for this long at most, until no button is down. */
  pointer(patience: number): Rectangle | undefined;
  modifiers(): number;
  /** False if that window is gone. */
  activate(window: string): boolean;
}

export type Refusal = "wrong-secret" | "other-version" | "other-host";

/** GNOME does not tell the layout in force, but the key's symbol gives it away. */
export interface HeardKey extends Omit<Stroke, "group"> {
  group?: number | undefined;
  keysym?: number | undefined;
}

export interface KeyNews extends HeardKey {
  type: "key";
  /** `leads` has passed, and the keys behind it wait. */
  fate: "passed" | "leads" | "kept";
}

export type News =
  | KeyNews
  /** The last key to go down is up again. */
  | { type: "released" }
  /** Keys have gone unreported, or the user's own input method has taken one. */
  | { type: "gap" }
  /** Keys are waiting. A host that says nothing loses them to the app. */
  | { type: "waiting" }
  | { type: "lapsed" }
  /** `selects` is left out where the app does not say what is selected now. */
  | { type: "click"; selects?: boolean | undefined }
  | { type: "requested"; selection: SelectionName; format: string }
  | { type: "surface"; kind: SurfaceKind; input: SurfaceInput }
  /** The agent goes for as long as the screen is locked. */
  | { type: "locking" }
  | State;

/** News of which a newcomer is told the latest. */
export type State =
  | { type: "keymap"; text: string }
  | { type: "window"; window: AppWindow | undefined }
  | { type: "field"; field: TextField | undefined }
  | { type: "screens"; screens: Screen[]; scale: number }
  | { type: SelectionName; formats: string[]; isOurs: boolean };

export type Request = { id: number; call: keyof Calls; argument?: unknown };
export type Reply = { id: number; result?: unknown; error?: string };

/** Where an agent listens, in the user's runtime folder. */
export function socketName(display: string): string {
  return `tabext/${display.slice(display.lastIndexOf("/") + 1)}`;
}

/** In the user's data folder. An app in a sandbox may see that or the socket, but seldom both. */
export const SECRET_NAME = "tabext/agent.key";
