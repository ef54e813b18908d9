import { keyCombo, type KeyCombo } from "../engine/input.ts";
import type { Stage } from "./stage.ts";

const INDICATOR_AFTER_MS = 250;
export const ESCAPE: KeyCombo = keyCombo("Escape");

/** The wait for one expansion: a small indicator, and how long typing may run on behind it. */
export class Waiting {
  /** Past its grace, more typing means that the user has moved on. */
  isOverdue = false;
  readonly #timers: NodeJS.Timeout[];
  #hide: (() => void) | undefined;
  #isOver = false;

  constructor(
    stage: Stage,
    options: { title: string; graceMs: number; onOverdue(): void; cancel(): void },
  ) {
    const show = async (): Promise<void> => {
      const anchor = await stage.desktop.anchor().catch(() => undefined);
      if (!this.#isOver)
        this.#hide = stage.presenter.showProgress(options.title, anchor, options.cancel);
    };
    const expire = (): void => {
      this.isOverdue = true;
      options.onOverdue();
    };
    this.#timers = [setTimeout(show, INDICATOR_AFTER_MS), setTimeout(expire, options.graceMs)];
  }

  end(): void {
    this.#isOver = true;
    for (const timer of this.#timers) clearTimeout(timer);
    this.#hide?.();
    this.#hide = undefined;
  }
}
