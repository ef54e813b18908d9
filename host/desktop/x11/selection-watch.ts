import type { InputEvent } from "../../engine/input.ts";
import { deselects } from "../linux/keys/deselects.ts";
import { type Connection, NONE, PRIMARY } from "./connection.ts";
import type { FocusTracker } from "./focus-tracker.ts";
import type { Pinger } from "./pinger.ts";
import type { Timeline } from "../linux/timeline.ts";

/** PRIMARY holds the last text selected anywhere. This knows whether it still is, in front. */
export class SelectionWatch {
  readonly #x: Connection;
  readonly #focus: FocusTracker;
  readonly #timeline: Timeline;
  readonly #pinger: Pinger;
  #isKeyUnderWay = false;
  #claim: { owner: number; window: string | undefined } | "unseen" | "deselected" = "unseen";

  constructor(x: Connection, timeline: Timeline, focus: FocusTracker, pinger: Pinger) {
    this.#pinger = pinger;
    this.#x = x;
    this.#focus = focus;
    this.#timeline = timeline;
    x.on("OwnerChange", ({ selection, owner }) => {
      if (selection !== PRIMARY || owner === NONE || x.isOurs(owner)) return;
      timeline.add(
        Promise.resolve(),
        () => (this.#claim = { owner, window: focus.current?.window }),
      );
    });
  }

  get isInFront(): boolean {
    const claim = this.#claim;
    if (typeof claim === "string") return claim === "unseen";
    const window = this.#focus.current?.window;
    return claim.window === window || this.#x.ofSameProgram(claim.owner, Number(window));
  }

  /** Waits for the app to have taken the keys that it was sent, which may select something. */
  async caughtUp(): Promise<void> {
    if (!this.#isKeyUnderWay || !this.#focus.current) return;
    this.#isKeyUnderWay = false;
    await this.#pinger.ping(Number(this.#focus.current.window));
    await this.#timeline.caughtUp();
  }

  /** For a key that has reached the app. */
  noteKey(event: InputEvent): void {
    this.#isKeyUnderWay = true;
    if (deselects(event)) this.noteDeselected();
  }

  noteDeselected(): void {
    this.#claim = "deselected";
  }
}
