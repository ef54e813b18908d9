import type { Desk } from "./desk.ts";

const INDICATOR_AFTER_MS = 250;

/** The wait for one expansion: a small indicator, and how long typing may run on behind it. */
export class Waiting {
  /** Past its grace, more typing means that the user has moved on. */
  isOverdue = false;
  readonly #timers: NodeJS.Timeout[];
  #hide: (() => void) | undefined;
  #isOver = false;

  constructor(
    desk: Desk,
    options: { title: string; graceMs: number; onOverdue(): void; cancel(): void },
  ) {
    const show = async (): Promise<void> => {
      const anchor = await desk.desktop.anchor().catch(() => undefined);
      if (!this.#isOver)
        this.#hide = desk.presenter.showProgress(
          options.title,
          anchor,
          desk.inbox.gesture(options.cancel),
        );
    };
    const expire = (): void => {
      this.isOverdue = true;
      options.onOverdue();
    };
    this.#timers = [
      setTimeout(show, INDICATOR_AFTER_MS),
      desk.inbox.timer(options.graceMs, expire),
    ];
  }

  end(): void {
    this.#isOver = true;
    for (const timer of this.#timers) clearTimeout(timer);
    this.#hide?.();
    this.#hide = undefined;
  }
}
