import { includesCombo, type KeyCombo } from "../../../engine/input.ts";
import type { Interception } from "../../desktop.ts";
import type { HeardKey, KeyReport } from "../protocol.ts";
import { Keymap, type Layout, type Stroke } from "./keymap.ts";
import { Marks } from "./marks.ts";

/** A copy of an event. Exactly one of these is called, and frees it. */
export interface KeptEvent {
  post(mark: number): void;
  discard(): void;
}

/** An event on its way to the app. It is valid only during the tap's callback. */
export interface TappedKey extends Stroke {
  isDown: boolean;
  isRepeat: boolean;
  mark: number;
  keep(): KeptEvent;
}

export interface KeySystem {
  pid: number;
  layout(): Layout;
  /** What is posted comes through the tap too, a little later. */
  post(stroke: Stroke, isDown: boolean, mark: number): void;
}

interface Held {
  code: number;
  isDown: boolean;
  event: KeptEvent;
}

/**
 * Decides at once about each key, so the keyboard never waits for the host. A key that the host may
 * want is taken out of the stream, with all keys behind it, and posted again on the host's word.
 */
export class KeyTap {
  readonly keymap: Keymap;
  readonly #system: KeySystem;
  readonly #report: (report: KeyReport) => void;
  readonly #marks: Marks;
  readonly #held: Held[] = [];
  /** Keys whose press the app never got, and whose release it should not get either. */
  readonly #dropped = new Set<number>();
  #interception: Interception = { keys: [], leadIn: "" };
  #isClosed = false;

  constructor(system: KeySystem, report: (report: KeyReport) => void) {
    this.#system = system;
    this.#report = report;
    this.#marks = new Marks(system.pid);
    this.keymap = new Keymap(system.layout);
  }

  /** The user's keys are waiting for the host. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** True lets the event go on to the app. */
  onKey(tapped: TappedKey): boolean {
    if (this.#marks.recognize(tapped.mark)) return true;
    if (!tapped.isDown) return this.#onRelease(tapped);
    const key = this.keymap.hear(tapped, tapped);
    // While our own events are under way, this one would overtake them.
    if (this.#isClosed || this.#marks.areUnderWay || this.#isWanted(key)) {
      this.#isClosed = true;
      this.#hold(tapped);
      this.#report({ type: "key", key, fate: "held" });
      return false;
    }
    const { leadIn } = this.#interception;
    this.#isClosed = leadIn !== "" && (key.text?.endsWith(leadIn) ?? false);
    this.#dropped.delete(tapped.code);
    this.#report({ type: "key", key, fate: this.#isClosed ? "leadIn" : "passed" });
    return true;
  }

  intercept(interception: Interception): void {
    this.#interception = interception;
  }

  close(): void {
    this.#isClosed = true;
  }

  open(): boolean {
    this.#isClosed = this.#held.length > 0;
    return !this.#isClosed;
  }

  settle(verdict: "deliver" | "drop"): void {
    const oldest = this.#held.shift();
    if (!oldest) return;
    if (verdict === "drop") this.#dropped.add(oldest.code);
    else this.#dropped.delete(oldest.code);
    this.#finish(oldest, verdict === "drop");
    this.#finishReleases();
  }

  /** For when the host is gone or silent: no key is lost. */
  deliverAll(): void {
    while (this.#held.length > 0) this.settle("deliver");
    this.#isClosed = false;
  }

  press({ combo, times }: { combo: KeyCombo; times: number }): void {
    const stroke = this.keymap.strokeFor(combo);
    for (let count = 0; count < times; count++) this.#strike(stroke);
  }

  canType(text: string): boolean {
    return this.keymap.strokesToType(text) !== undefined;
  }

  type(text: string): boolean {
    const strokes = this.keymap.strokesToType(text);
    for (const stroke of strokes ?? []) this.#strike(stroke);
    return strokes !== undefined;
  }

  #isWanted({ combo }: HeardKey): boolean {
    return combo !== undefined && includesCombo(this.#interception.keys, combo);
  }

  #onRelease(tapped: TappedKey): boolean {
    const mustWait = this.#held.length > 0 || this.#marks.areUnderWay;
    if (!mustWait) return !this.#dropped.delete(tapped.code);
    this.#hold(tapped);
    this.#finishReleases();
    return false;
  }

  #hold({ code, isDown, keep }: TappedKey): void {
    this.#held.push({ code, isDown, event: keep() });
  }

  /** The host hears only of presses, so the oldest held event is always one of those. */
  #finishReleases(): void {
    for (let next = this.#held[0]; next && !next.isDown; next = this.#held[0]) {
      this.#held.shift();
      this.#finish(next, this.#dropped.delete(next.code));
    }
  }

  #finish({ event }: Held, isDropped: boolean): void {
    if (isDropped) event.discard();
    else event.post(this.#marks.next("replayed"));
  }

  #strike(stroke: Stroke): void {
    this.#system.post(stroke, true, this.#marks.next("typed"));
    this.#system.post(stroke, false, this.#marks.next("typed"));
  }
}
