import { within } from "../../base/time-limits.ts";
import type { InputEvent } from "../../engine/input.ts";
import type { EditQueue } from "../editing/edit-queue.ts";
import type { FocusTracker } from "./focus-tracker.ts";
import type { KeyGrabs } from "./keys/key-grabs.ts";

/** After that, the keys go wherever the keyboard is. A form's window may first have to start. */
const PATIENCE_MS = { opening: 10_000, closing: 1000 };

/** Keeps keys back while the keyboard is on its way to a form of ours, and on its way back. */
export class Diversion {
  readonly #edits: EditQueue;
  readonly #focus: FocusTracker;
  readonly #grabs: KeyGrabs;
  #closed: Promise<unknown> | undefined;
  #closesOnBlur = false;

  constructor(edits: EditQueue, focus: FocusTracker, grabs: KeyGrabs) {
    this.#edits = edits;
    this.#focus = focus;
    this.#grabs = grabs;
  }

  begin(asking: Promise<unknown>, { closesOnBlur }: { closesOnBlur: boolean }): void {
    this.#closesOnBlur = closesOnBlur;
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
    if (!closed || !mayClose) return;
    // A grab on the root blurs the panel, which must first act on its key.
    this.#grabs.isOverlayClosing = !this.#closesOnBlur;
    void this.#edits.add(() => this.#holdUntil(closed));
  }

  /** The grab follows the focus, since a field that is outside it counts as having none. */
  async #holdUntil(closed: Promise<unknown>): Promise<void> {
    const stopFollowing = this.#focus.looked.on(() => void this.#grabs.takeAll("receive"));
    await within(PATIENCE_MS.closing, closed);
    stopFollowing();
    this.#grabs.isOverlayClosing = false;
  }
}
