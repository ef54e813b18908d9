import type { Emitter } from "../../base/emitter.ts";
import { comesTrue, within } from "../../base/time-limits.ts";
import { type InputEvent, keyCombo } from "../../engine/input.ts";
import type { EditQueue } from "./edit-queue.ts";

/** After that, the keys go wherever the keyboard is. A form's window may first have to start. */
const PATIENCE_MS = { opening: 10_000, closing: 1000 };

/** The usual ones. A desktop that hears of keys late keeps back what follows them in a panel. */
export const CLOSING_KEYS = [
  keyCombo("Escape"),
  keyCombo("Enter"),
  keyCombo("Enter", { control: true }),
];

export interface DiversionParts {
  edits: EditQueue;
  focus: { readonly inOverlay: boolean; looked: Emitter };
  /** A panel is about to close. Gives what to call once it has. */
  onClosing?(panel: { closesOnBlur: boolean }): () => void;
}

/** Keeps keys back while the keyboard is on its way to a form of ours, and on its way back. */
export class Diversion {
  readonly #parts: DiversionParts;
  #closed: Promise<unknown> | undefined;
  #closesOnBlur = false;

  constructor(parts: DiversionParts) {
    this.#parts = parts;
  }

  begin(asking: Promise<unknown>, { closesOnBlur }: { closesOnBlur: boolean }): void {
    this.#closesOnBlur = closesOnBlur;
    const closed = asking.catch(() => undefined);
    this.#closed = closed;
    void closed.then(() => this.#closed === closed && (this.#closed = undefined));
    const { edits, focus } = this.#parts;
    void edits.add(() =>
      comesTrue(() => focus.inOverlay, focus.looked, PATIENCE_MS.opening, closed),
    );
  }

  /** For a key that goes to one of our panels. */
  noteKey(event: InputEvent): void {
    const closed = this.#closed;
    const combo = event.type === "key" ? event.combo : undefined;
    const mayClose = combo?.key === "Escape" || (combo?.key === "Enter" && !combo.shift);
    if (!closed || !mayClose) return;
    const { edits, onClosing } = this.#parts;
    const onClosed = onClosing?.({ closesOnBlur: this.#closesOnBlur });
    void edits.add(() => within(PATIENCE_MS.closing, closed).finally(onClosed));
  }
}
