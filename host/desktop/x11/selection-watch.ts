import type { InputEvent } from "../../engine/input.ts";
import { NONE, PRIMARY, type Connection } from "./connection.ts";
import type { FocusTracker } from "./focus-tracker.ts";
import type { Timeline } from "./timeline.ts";

const DESELECTING_KEYS = /^(Backspace|Delete|Enter|Left|Right|Up|Down|Home|End)$/;

/** PRIMARY holds the last text selected anywhere. This knows whether it still is, in front. */
export class SelectionWatch {
  readonly #x: Connection;
  readonly #focus: FocusTracker;
  #claim: { owner: number; window: string | undefined } | "unseen" | "deselected" = "unseen";

  constructor(x: Connection, timeline: Timeline, focus: FocusTracker) {
    this.#x = x;
    this.#focus = focus;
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

  /** For a key that has reached the app. */
  noteKey(event: InputEvent): void {
    const isPlainMove =
      event.type === "key" && !event.combo.shift && DESELECTING_KEYS.test(event.combo.key);
    if (event.type === "text" || isPlainMove) this.noteDeselected();
  }

  noteDeselected(): void {
    this.#claim = "deselected";
  }
}
