import { setTimeout as sleep } from "node:timers/promises";
import { Emitter } from "../base/emitter.ts";
import type { Desktop } from "../desktop/desktop.ts";
import type { Focus, InputEvent } from "../engine/input.ts";

/** How long a window manager may keep the focus for itself after a dialog has closed. */
const HAND_BACK_MS = 200;

/** The time for which our dialogs have the keyboard, and its way back to the app. */
export class KeyboardLoan {
  readonly #desktop: Desktop;
  readonly #focusMoved = new Emitter();
  /** The user has clicked or typed in the window that lent the keyboard. */
  isLenderTouched = false;
  #dialogs = 0;
  #lender: Focus | undefined;

  constructor(desktop: Desktop) {
    this.#desktop = desktop;
  }

  get isOut(): boolean {
    return this.#dialogs > 0;
  }

  /** Another window is in front than the one that lent the keyboard. */
  get hasStrayed(): boolean {
    return this.#desktop.focus()?.window !== this.#lender?.window;
  }

  noteFocus(): void {
    this.#focusMoved.emit();
  }

  noteInput(event: InputEvent): void {
    const window = event.type === "click" ? event.window : this.#desktop.focus()?.window;
    this.isLenderTouched ||= window === undefined || window === this.#lender?.window;
  }

  begin(): void {
    if (!this.isOut) {
      this.#lender = this.#desktop.focus();
      this.isLenderTouched = false;
    }
    this.#dialogs++;
  }

  /** Brings the lender back to the front, wherever the user has been. False if it has closed. */
  async recall(): Promise<boolean> {
    return this.#lender !== undefined && this.#desktop.refocus(this.#lender);
  }

  /** A user who has gone to another window meanwhile stays there. */
  async end(): Promise<void> {
    try {
      if (this.hasStrayed) await Promise.race([this.#focusMoved.next(), sleep(HAND_BACK_MS)]);
      if (this.#lender && !this.hasStrayed) await this.#desktop.refocus(this.#lender);
    } finally {
      this.#dialogs--;
    }
  }
}
