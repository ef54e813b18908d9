import { type Connection, NONE } from "./connection.ts";
import type { FocusTracker } from "./focus-tracker.ts";
import type { Timeline } from "../linux/timeline.ts";
import { describeWindow, queryPointer } from "./window-facts.ts";

const ON_GRAB = 1;
const WHILE_GRABBED = 3;

/**
 * Recognises a screen locker that leaves the focus where it was. Such a one grabs the keyboard,
 * and covers the screen with a window that the window manager does not manage.
 */
export class ScreenLock {
  isOn = false;
  readonly #x: Connection;
  readonly #focus: FocusTracker;

  /** Make it before the key stream, so that it has looked by the time a key is reported. */
  constructor(x: Connection, timeline: Timeline, focus: FocusTracker) {
    this.#x = x;
    this.#focus = focus;
    let isGrabbedAway = false;
    x.on("FocusOut", ({ wid, mode }) => {
      if (wid === focus.keyWindow && mode === ON_GRAB) isGrabbedAway = true;
    });
    x.on("FocusIn", ({ wid, mode }) => {
      const stillAway = mode === WHILE_GRABBED || (mode === ON_GRAB && wid !== focus.keyWindow);
      if (stillAway) return;
      isGrabbedAway = false;
      timeline.add(Promise.resolve(), () => (this.isOn = false));
    });
    x.on("XIRawKeyPress", () => {
      // Only the grab's end turns it off: the cover may be gone by the time a late key is looked at.
      if (isGrabbedAway) timeline.add(this.#isCovered(), (isCovered) => (this.isOn ||= isCovered));
    });
  }

  async #isCovered(): Promise<boolean> {
    const x = this.#x;
    const cover = (await queryPointer(x))?.child ?? NONE;
    // An app's own list of suggestions grabs the keyboard too.
    if (cover === NONE || x.ofSameProgram(cover, this.#focus.keyWindow)) return false;
    const [attributes, window] = await Promise.all([
      x.ask<{ overrideRedirect: number }>((done) => x.client.GetWindowAttributes(cover, done)),
      describeWindow(x, cover),
    ]);
    return Boolean(attributes?.overrideRedirect) && window?.own !== "panel";
  }
}
