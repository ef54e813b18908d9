import type { OwnerChange, RawInput } from "x11";
import { Emitter } from "../../base/emitter.ts";
import type { Rectangle } from "../../engine/input.ts";
import { type Connection, NONE, PRIMARY } from "./connection.ts";
import type { FocusTracker } from "./focus-tracker.ts";
import type { Timeline } from "../linux/timeline.ts";
import { queryPointer, windowUnderPointer } from "./window-facts.ts";

const MAIN_BUTTON = 1;
const WHEEL_BUTTONS = new Set([4, 5, 6, 7]);
/** A busy app claims its selection this long after the button has come up. */
const LATE_CLAIM_MS = 1000;

interface Gesture {
  hasSelected: boolean;
  release?: { time: number; place: Promise<Rectangle> };
}

export async function pointerPlace(x: Connection): Promise<Rectangle> {
  const pointer = await queryPointer(x);
  return { x: pointer?.rootX ?? 0, y: pointer?.rootY ?? 0, width: 0, height: 0 };
}

/**
 * Hears clicks, and selections made with the mouse. An app claims PRIMARY when text is selected in
 * it, which tells a selection from the drag of a scroll bar or a window.
 */
export class Mouse {
  /** A right click, or one on a title bar, leaves the selection as it is. */
  readonly clicked = new Emitter<{ deselects: boolean; window: string | null }>();
  readonly selected = new Emitter<Rectangle>();
  readonly #x: Connection;
  readonly #timeline: Timeline;
  readonly #focus: FocusTracker;
  #gesture: Gesture | undefined;

  constructor(x: Connection, timeline: Timeline, focus: FocusTracker) {
    this.#focus = focus;
    this.#x = x;
    this.#timeline = timeline;
    x.on("XIRawButtonPress", (event) => this.#onPress(event));
    x.on("XIRawTouchBegin", (event) => this.#onPress({ ...event, detail: MAIN_BUTTON }));
    x.on("XIRawButtonRelease", (event) => this.#onRelease(event));
    x.on("XIRawKeyPress", () => this.#onKey());
    x.on("OwnerChange", (event) => this.#onOwnerChange(event));
  }

  #onPress({ detail: button }: RawInput): void {
    if (WHEEL_BUTTONS.has(button)) return;
    const x = this.#x;
    const gesture = { hasSelected: false };
    this.#gesture = gesture;
    const buttons = x.ask<number[]>((done) => x.client.GetPointerMapping(done));
    this.#timeline.add(Promise.all([windowUnderPointer(x), buttons]), ([window, meanings]) => {
      // A prompt's menu may be gone by the time that it is looked at.
      const isOurs = window ? window.own === "panel" : this.#focus.inOverlay;
      const canSelect = !isOurs && meanings?.[button - 1] === MAIN_BUTTON;
      if (!canSelect && this.#gesture === gesture) this.#gesture = undefined;
      const deselects = canSelect && window !== undefined;
      if (!isOurs) this.clicked.emit({ deselects, window: window?.window ?? null });
    });
  }

  #onRelease({ detail: button }: RawInput): void {
    if (WHEEL_BUTTONS.has(button) || !this.#gesture) return;
    this.#gesture.release = { time: performance.now(), place: pointerPlace(this.#x) };
    this.#reportIfComplete();
  }

  /** What is selected after a key was selected by the key. */
  #onKey(): void {
    if (this.#gesture?.release) this.#gesture = undefined;
  }

  #onOwnerChange({ selection, owner }: OwnerChange): void {
    if (selection !== PRIMARY || !this.#gesture || this.#x.isOurs(owner)) return;
    this.#gesture.hasSelected = owner !== NONE;
    this.#reportIfComplete();
  }

  #reportIfComplete(): void {
    const gesture = this.#gesture;
    if (!gesture?.hasSelected || !gesture.release) return;
    if (performance.now() - gesture.release.time > LATE_CLAIM_MS) return;
    this.#timeline.add(gesture.release.place, (place) => {
      if (this.#gesture === gesture && gesture.hasSelected) this.selected.emit(place);
    });
  }
}
