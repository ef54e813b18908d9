import type { Focus } from "../../engine/input.ts";
import { FollowedFocus } from "../followed-focus.ts";
import { activate, GRAB_MODES, hasWindowManager } from "./activation.ts";
import { type Connection, NONE } from "./connection.ts";
import type { Timeline } from "../linux/timeline.ts";
import { describeWindow, windowAround, windowUnderPointer } from "./window-facts.ts";

const POINTER_ROOT = 1;

interface Sighting {
  /** Rises in the order in which the server was asked. */
  serial: number;
  keyWindow: number;
  window: Focus | undefined;
}

/** Follows the window that has the keyboard. */
export class FocusTracker extends FollowedFocus {
  /** The very window that keys are sent to. Grabbing keys there blurs no field. */
  keyWindow: number;
  readonly #x: Connection;
  readonly #timeline: Timeline;
  #looksUnderWay = 0;
  #lastAsked = 0;
  #lastAccepted = 0;

  constructor(x: Connection, timeline: Timeline) {
    super();
    this.#x = x;
    this.#timeline = timeline;
    this.keyWindow = x.root;
    // With no window manager the focus follows the pointer, and no event tells of it.
    x.on(
      "XIRawKeyPress",
      () => this.keyWindow === x.root && this.#looksUnderWay === 0 && this.#refresh(),
    );
  }

  async start(): Promise<void> {
    const x = this.#x;
    // LibreOffice gives a window its class only once it is on show.
    const names = await Promise.all(
      ["_NET_WM_NAME", "WM_NAME", "WM_CLASS"].map((name) => x.atom(name)),
    );
    const activeWindow = await x.atom("_NET_ACTIVE_WINDOW");
    const onFocusEvent = ({ mode }: { mode: number }): void => {
      if (!GRAB_MODES.has(mode)) this.#refresh();
    };
    x.on("FocusIn", onFocusEvent);
    x.on("FocusOut", onFocusEvent);
    x.on("PropertyNotify", ({ wid, atom }) => {
      const isRetitled = String(wid) === this.current?.window && names.includes(atom);
      if (isRetitled || atom === activeWindow) this.#refresh();
    });
    x.watch(x.root);
    this.#accept(await this.#look());
  }

  async refocus({ window }: Focus): Promise<boolean> {
    const x = this.#x;
    const id = Number(window);
    if (!(await describeWindow(x, id))) return false;
    const hasFocus = (): boolean => !this.inOverlay && this.current?.window === window;
    await this.#timeline.caughtUp();
    if (hasFocus()) return true;

    await activate(x, id);
    return this.arrives(hasFocus);
  }

  #refresh(): void {
    this.#looksUnderWay += 1;
    this.#timeline.add(this.#look(), (sighting) => {
      this.#looksUnderWay -= 1;
      this.#accept(sighting);
    });
  }

  async #inputFocus(): Promise<number> {
    const reply = await this.#x.ask<{ focus: number }>((done) =>
      this.#x.client.GetInputFocus(done),
    );
    return reply?.focus ?? NONE;
  }

  async #look(): Promise<Sighting> {
    const x = this.#x;
    const serial = ++this.#lastAsked;
    const keyWindow = await this.#inputFocus();
    if (keyWindow === NONE || keyWindow === POINTER_ROOT) {
      // Under a window manager, this is only the moment between two windows.
      const followsPointer = keyWindow === POINTER_ROOT && !(await hasWindowManager(x));
      return {
        serial,
        keyWindow: x.root,
        window: followsPointer ? await windowUnderPointer(x) : undefined,
      };
    }
    x.watch(keyWindow);
    const [window, focusNow] = await Promise.all([windowAround(x, keyWindow), this.#inputFocus()]);
    // It left before we were listening there.
    if (focusNow !== keyWindow) return this.#look();
    if (window) x.watch(Number(window.window));
    return { serial, keyWindow, window };
  }

  #accept({ serial, keyWindow, window }: Sighting): void {
    // A look that began again has newer news than those that waited behind it.
    if (serial < this.#lastAccepted) return;
    this.#lastAccepted = serial;
    this.keyWindow = keyWindow;
    // When a prompt closes, no window has the focus for a moment. On an empty desktop, that lasts.
    const isOnItsWayBack = this.inOverlay && this.current !== undefined;
    this.settle(window, window ? window.own === "panel" : isOnItsWayBack);
  }
}
