import { Emitter } from "../../base/emitter.ts";
import type { InputEvent, Rectangle } from "../../engine/input.ts";
import { deselects } from "../linux/keys/deselects.ts";
import type { Timeline } from "../linux/timeline.ts";
import type { AgentLink } from "./agent-link.ts";
import type { FocusTracker } from "./focus.ts";

/** Text that is selected this soon after a key was selected with that key. */
const AFTER_KEY_MS = 400;
/** The last click of a triple click must not land on the surface that looks for the pointer. */
const GESTURE_MS = 180;
const LONGEST_DRAG_MS = 10_000;
/** No news says that an app has taken a key which selects. */
const KEY_EFFECT_MS = 100;

/** Tells of text selected with the mouse, and knows whether it still is, in front. */
export class SelectionWatch {
  readonly selected = new Emitter<Rectangle>();
  /** The app has taken its selection back, and no key accounts for that. */
  readonly cleared = new Emitter();
  readonly #link: AgentLink;
  readonly #focus: FocusTracker;
  #claim: { window: string | undefined } | "unseen" | "deselected" = "unseen";
  #lastKey = -Infinity;
  #timer: NodeJS.Timeout | undefined;
  /** Changes with all that the user does, so that a late answer is dropped. */
  #turn = 0;
  #hasTold = false;
  #finding: Promise<Rectangle | undefined> | undefined;

  constructor(link: AgentLink, timeline: Timeline, focus: FocusTracker) {
    this.#link = link;
    this.#focus = focus;
    let isFirst = true;
    link.news.on((news) => {
      if (news.type !== "primary") return;
      const isApps = !isFirst && !news.isOurs;
      isFirst = false;
      if (isApps)
        timeline.add(Promise.resolve(news.formats.length > 0), (has) => this.#onOwner(has));
    });
  }

  get isInFront(): boolean {
    const claim = this.#claim;
    if (typeof claim === "string") return claim === "unseen";
    return claim.window === this.#focus.current?.window;
  }

  /** Text has been selected, and the button may still be down. */
  get isUnderWay(): boolean {
    return this.#timer !== undefined;
  }

  async caughtUp(): Promise<void> {
    const left = this.#lastKey + KEY_EFFECT_MS - performance.now();
    if (left > 0) await new Promise((resolve) => setTimeout(resolve, left));
  }

  /** For a key that has reached the app, be it the user's or ours. */
  noteKey(event?: InputEvent): void {
    this.#lastKey = performance.now();
    this.#cancel();
    if (event && deselects(event)) this.noteDeselected();
  }

  noteDeselected(): void {
    this.#claim = "deselected";
    this.#cancel();
  }

  noteSelected(): void {
    this.#claim = { window: this.#focus.current?.window };
    this.#cancel();
    if (this.#focus.inOverlay || performance.now() - this.#lastKey < AFTER_KEY_MS) return;
    this.#timer = setTimeout(() => void this.#tellOnRelease(), GESTURE_MS).unref();
  }

  #onOwner(hasText: boolean): void {
    if (hasText) this.noteSelected();
    else if (this.#hasTold) this.cleared.emit();
    else this.noteDeselected();
  }

  #cancel(): void {
    this.#turn += 1;
    this.#hasTold = false;
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  async #tellOnRelease(): Promise<void> {
    const turn = this.#turn;
    this.#finding ??= this.#link
      .attempt("pointer", LONGEST_DRAG_MS)
      .finally(() => (this.#finding = undefined));
    const pointer = await this.#finding;
    if (turn !== this.#turn) return;
    this.#timer = undefined;
    this.#hasTold = pointer !== undefined;
    if (pointer) this.selected.emit(pointer);
  }
}
