import { includesCombo } from "../../engine/input.ts";
import type { Marks } from "./marks.ts";
import type { HeardKey, KeyCalls, KeyReport, Wanted } from "./protocol.ts";

/** A copy of an event. Exactly one of these is called, and frees it. */
export interface KeptEvent {
  post(mark: number): void;
  discard(): void;
}

/** An event on its way to the app. It is valid only during the tap's callback. */
export interface TappedKey {
  code: number;
  isDown: boolean;
  mark: number;
  keep(): KeptEvent;
}

export interface TapParts<Key> {
  marks: Marks;
  /** Called for every key of the user's that goes down, in order. */
  hear(key: Key): HeardKey;
  report(report: KeyReport): void;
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
export class KeyTap<Key extends TappedKey> {
  readonly #hear: (key: Key) => HeardKey;
  readonly #report: (report: KeyReport) => void;
  readonly #marks: Marks;
  readonly #held: Held[] = [];
  /** Keys whose press the app never got, and whose release it should not get either. */
  readonly #dropped = new Set<number>();
  #wanted: Wanted = { keys: [], leadIn: "" };
  #isClosed = false;

  constructor({ marks, hear, report }: TapParts<Key>) {
    this.#marks = marks;
    this.#hear = hear;
    this.#report = report;
  }

  /** Those by which the host works the gate. */
  get calls(): Pick<KeyCalls, "intercept" | "close" | "settle" | "open"> {
    return {
      intercept: (wanted) => void (this.#wanted = wanted),
      close: () => void (this.#isClosed = true),
      settle: (verdict) => this.#settle(verdict),
      open: () => {
        this.#isClosed = this.isHolding;
        return !this.#isClosed;
      },
    };
  }

  get isHolding(): boolean {
    return this.#held.length > 0;
  }

  /** The user's keys are waiting for the host. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** True lets the event go on to the app. */
  onKey(tapped: Key): boolean {
    if (this.#marks.recognize(tapped.mark)) return true;
    if (!tapped.isDown) return this.#onRelease(tapped);
    const key = this.#hear(tapped);
    // While our own events are under way, this one would overtake them.
    if (this.#isClosed || this.#marks.areUnderWay || this.#isWanted(key)) {
      this.#isClosed = true;
      this.#hold(tapped);
      this.#report({ type: "key", key, fate: "held" });
      return false;
    }
    const { leadIn } = this.#wanted;
    this.#isClosed = leadIn !== "" && (key.text?.endsWith(leadIn) ?? false);
    this.#dropped.delete(tapped.code);
    this.#report({ type: "key", key, fate: this.#isClosed ? "leadIn" : "passed" });
    return true;
  }

  /** For when the host is gone or silent: no key is lost. */
  deliverAll(): void {
    while (this.#held.length > 0) this.#settle("deliver");
    this.#isClosed = false;
  }

  #settle(verdict: "deliver" | "drop"): void {
    const oldest = this.#held.shift();
    if (!oldest) return;
    if (verdict === "drop") this.#dropped.add(oldest.code);
    else this.#dropped.delete(oldest.code);
    this.#finish(oldest, verdict === "drop");
    this.#finishReleases();
  }

  #isWanted({ combo }: HeardKey): boolean {
    const { keys, takesAll = false } = this.#wanted;
    return takesAll || (combo !== undefined && includesCombo(keys, combo));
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
}
