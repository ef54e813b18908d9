// What a window manager and a compositor are told about a panel's window.
import type { Rectangle } from "../../../engine/input.ts";
import { PANEL_CLASS } from "../../own-windows.ts";
import type { SurfaceKind } from "../../ui.ts";
import type { Connection } from "../connection.ts";

const REPLACE = 0;
/** `USPosition | USSize | PMinSize | PMaxSize`. */
const FIXED_PLACE = 0b11_0011;
const SIZE_HINT_COUNT = 18;
const NO_DECORATIONS = [2, 0, 0, 0, 0];
const TAKES_INPUT = [1, 1, 0, 0, 0, 0, 0, 0, 0];
const BLUR = "_KDE_NET_WM_BLUR_BEHIND_REGION";

const WINDOW_TYPES: Record<SurfaceKind, string> = {
  popup: "_NET_WM_WINDOW_TYPE_POPUP_MENU",
  bar: "_NET_WM_WINDOW_TYPE_POPUP_MENU",
  palette: "_NET_WM_WINDOW_TYPE_DIALOG",
  tooltip: "_NET_WM_WINDOW_TYPE_TOOLTIP",
  notices: "_NET_WM_WINDOW_TYPE_NOTIFICATION",
  progress: "_NET_WM_WINDOW_TYPE_NOTIFICATION",
};
const STATES = ["_NET_WM_STATE_ABOVE", "_NET_WM_STATE_SKIP_TASKBAR", "_NET_WM_STATE_SKIP_PAGER"];
const OTHER_ATOMS = `ATOM CARDINAL STRING WM_CLASS WM_NAME WM_HINTS WM_NORMAL_HINTS WM_SIZE_HINTS WM_PROTOCOLS
  WM_DELETE_WINDOW _MOTIF_WM_HINTS _NET_WM_WINDOW_TYPE _NET_WM_STATE _NET_WM_PID`;

/** After this, no hint waits for the server. */
export async function learnAtoms(x: Connection): Promise<void> {
  const names = [...Object.values(WINDOW_TYPES), ...STATES, BLUR, ...OTHER_ATOMS.split(/\s+/)];
  await Promise.all(names.map((name) => x.atom(name)));
}

export class WindowHints {
  readonly #x: Connection;
  readonly #window: number;

  constructor(x: Connection, window: number, kind: SurfaceKind) {
    this.#x = x;
    this.#window = window;
    this.#set("WM_CLASS", "STRING", `${PANEL_CLASS}\0${PANEL_CLASS}\0`);
    this.#set("WM_NAME", "STRING", `Tabext ${kind}`);
    this.#set("_NET_WM_PID", "CARDINAL", [process.pid]);
    this.#set("_NET_WM_WINDOW_TYPE", "ATOM", [this.#atom(WINDOW_TYPES[kind])]);
  }

  /** For a window that the window manager looks after. It forgets the states at each hiding. */
  beforeManaging(): void {
    this.#set("_MOTIF_WM_HINTS", "_MOTIF_WM_HINTS", NO_DECORATIONS);
    this.#set("WM_HINTS", "WM_HINTS", TAKES_INPUT);
    this.#set("WM_PROTOCOLS", "ATOM", [this.#atom("WM_DELETE_WINDOW")]);
    this.#set(
      "_NET_WM_STATE",
      "ATOM",
      STATES.map((state) => this.#atom(state)),
    );
  }

  /** A tiling window manager lets a window of one size float. */
  fixPlace({ x, y, width, height }: Rectangle): void {
    const hints = [FIXED_PLACE, x, y, width, height, width, height, width, height];
    const rest = Array<number>(SIZE_HINT_COUNT - hints.length).fill(0);
    this.#set("WM_NORMAL_HINTS", "WM_SIZE_HINTS", [...hints, ...rest]);
  }

  /** KWin blurs what lies behind these rectangles. */
  blurBehind(rectangles: readonly number[][] | undefined): void {
    if (rectangles) this.#set(BLUR, "CARDINAL", rectangles.flat());
    else this.#x.client.DeleteProperty(this.#window, this.#atom(BLUR));
  }

  #atom(name: string): number {
    return this.#x.client.atoms[name] ?? 0;
  }

  #set(name: string, type: string, value: string | number[]): void {
    const [format, data] = typeof value === "string" ? [8, Buffer.from(value)] : [32, value];
    this.#x.client.ChangeProperty(
      REPLACE,
      this.#window,
      this.#atom(name),
      this.#atom(type),
      format,
      data,
    );
  }
}
