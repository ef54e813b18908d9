import { isDeepStrictEqual } from "node:util";
import { Emitter } from "../base/emitter.ts";
import { comesTrue } from "../base/time-limits.ts";
import type { Focus } from "../engine/input.ts";

const REFOCUS_PATIENCE_MS = 2000;

/** The window that has the keyboard. Each desktop finds it in its own way. */
export class FollowedFocus {
  /** The user's window. Our own prompts never replace it. */
  current: Focus | undefined;
  readonly moved = new Emitter<Focus | undefined>();
  readonly retitled = new Emitter<Focus>();
  /** After all news, whether or not anything has changed. */
  readonly looked = new Emitter();
  #isInPanel = false;
  #isInPalette = false;

  get inOverlay(): boolean {
    return this.#isInPanel || this.#isInPalette;
  }

  /** For a palette that takes the keys, and leaves the focus with the app. */
  get isInPalette(): boolean {
    return this.#isInPalette;
  }

  set isInPalette(isIn: boolean) {
    this.#isInPalette = isIn;
    this.looked.emit();
  }

  protected settle(focus: Focus | undefined, isInPanel = focus?.own === "panel"): void {
    const previous = this.current;
    this.#isInPanel = isInPanel;
    if (!isInPanel) {
      this.current = focus;
      if (focus?.window !== previous?.window) this.moved.emit(focus);
      else if (focus && !isDeepStrictEqual(focus, previous)) this.retitled.emit(focus);
    }
    this.looked.emit();
  }

  /** Waits for a window that has been asked to take the keyboard. */
  protected arrives(hasFocus: () => boolean): Promise<boolean> {
    return comesTrue(hasFocus, this.looked, REFOCUS_PATIENCE_MS);
  }
}
