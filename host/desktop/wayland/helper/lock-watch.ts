import type { WireClient } from "../wire/client.ts";
import type { Outputs } from "./outputs.ts";
import { CLEAR, type Sheet, type Sheets } from "./sheets.ts";

export interface LockParts {
  client: WireClient;
  sheets: Sheets;
  outputs: Outputs;
  onChange(): void;
}

/**
 * sway tells no client that the screen is locked, and would give the lock screen's keys to an input
 * method. It even names a window that opens behind the lock as the focused one. But while it is
 * locked it draws no panel, so in doubt a clear dot is shown, and keys count again once that is drawn.
 */
export class LockWatch {
  readonly #parts: LockParts;
  #dots: Sheet[] | undefined;
  #isSaidToBeLocked = false;

  constructor(parts: LockParts) {
    this.#parts = parts;
    const { client, outputs, onChange } = parts;
    outputs.changed.on(() => this.#dots && this.#showDots());

    const notifier = client.bind("hyprland_lock_notifier_v1");
    const note = (isLocked: boolean): void => {
      this.#isSaidToBeLocked = isLocked;
      onChange();
    };
    const listeners = { locked: () => note(true), unlocked: () => note(false) };
    notifier?.send(
      "get_lock_notification",
      client.create("hyprland_lock_notification_v1", listeners),
    );
  }

  get mayBeLocked(): boolean {
    return this.#isSaidToBeLocked || this.#dots !== undefined;
  }

  doubt(): void {
    if (this.#dots || !this.#parts.sheets.isAvailable) return;
    this.#showDots();
    this.#parts.onChange();
  }

  /** An app has shown that it has the keyboard. */
  trust(): void {
    if (!this.#dots) return;
    for (const dot of this.#dots) dot.destroy();
    this.#dots = undefined;
    this.#parts.onChange();
  }

  #showDots(): void {
    const { client, sheets, outputs } = this.#parts;
    for (const dot of this.#dots ?? []) dot.destroy();
    const dots = outputs.all.map((output) => {
      const dot = sheets.createOn(output);
      const done = (): void => void (this.#dots === dots && this.trust());
      dot.surface.send("frame", client.create("wl_callback", { done }));
      void dot.paint(CLEAR, { ...output, width: 1, height: 1 });
      return dot;
    });
    this.#dots = dots;
  }
}
