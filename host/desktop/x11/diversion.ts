import type { InputEvent } from "../../engine/input.ts";
import type { EditQueue } from "../editing/edit-queue.ts";
import { within } from "../within.ts";
import type { FocusTracker } from "./focus-tracker.ts";

/** After that, the keys go wherever the keyboard is. */
const PATIENCE_MS = { opening: 3000, closing: 1000 };

/** Keeps keys back while the keyboard is on its way to a form of ours, and on its way back. */
export class Diversion {
  readonly #edits: EditQueue;
  readonly #focus: FocusTracker;
  #closed: Promise<unknown> | undefined;

  constructor(edits: EditQueue, focus: FocusTracker) {
    this.#edits = edits;
    this.#focus = focus;
  }

  begin(asking: Promise<unknown>): void {
    const closed = asking.catch(() => undefined);
    this.#closed = closed;
    void closed.then(() => this.#closed === closed && (this.#closed = undefined));
    void this.#edits.add(() =>
      this.#focus.until(() => this.#focus.inOverlay, PATIENCE_MS.opening, closed),
    );
  }

  /** For a key that goes to one of our panels. */
  noteKey(event: InputEvent): void {
    const closed = this.#closed;
    const combo = event.type === "key" ? event.combo : undefined;
    const mayClose = combo?.key === "Escape" || (combo?.key === "Enter" && !combo.shift);
    if (closed && mayClose) void this.#edits.add(() => within(PATIENCE_MS.closing, closed));
  }
}
