import type { InputEvent } from "../../engine/input.ts";
import { type Connection, NONE, PRIMARY } from "./connection.ts";
import type { FocusTracker } from "./focus-tracker.ts";
import type { Pinger } from "./pinger.ts";
import type { Timeline } from "./timeline.ts";

const DESELECTING_KEYS = /^(Backspace|Delete|Enter|Left|Right|Up|Down|Home|End)$/;

/** PRIMARY holds the last text selected anywhere. This knows whether it still is, in front. */
export class SelectionWatch {
  readonly #x: Connection;
  readonly #focus: FocusTracker;
  readonly #timeline: Timeline;
  #isKeyUnderWay = false;
  #claim: { owner: number; window: string | undefined } | "unseen" | "deselected" = "unseen";

  constructor(x: Connection, timeline: Timeline, focus: FocusTracker) {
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
  async caughtUp(pinger: Pinger): Promise<void> {
    if (!this.#isKeyUnderWay || !this.#focus.current) return;
    this.#isKeyUnderWay = false;
    await pinger.ping(Number(this.#focus.current.window));
    await this.#timeline.caughtUp();
  }

  /** For a key that has reached the app. */
  noteKey(event: InputEvent): void {
    this.#isKeyUnderWay = true;
    const isPlainMove =
      event.type === "key" && !event.combo.shift && DESELECTING_KEYS.test(event.combo.key);
    if (event.type === "text" || isPlainMove) this.noteDeselected();
  }

  noteDeselected(): void {
    this.#claim = "deselected";
  }
}
