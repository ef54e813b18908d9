import { TabextError } from "../../api/common.ts";

const MAX_TIMERS = 10_000;
/** As in browsers, so that an interval of 0 does not spin. */
const MIN_INTERVAL_MS = 4;
const MAX_DELAY_MS = 2 ** 31 - 1;

type Callback = (...args: unknown[]) => void;

interface Timer {
  id: number;
  dueAt: number;
  interval: number | undefined;
  run(): void;
}

/** All of an isolate's timers, which share one timer of the sandbox process. */
export class Timers {
  readonly #wakeIn: (milliseconds: number) => void;
  readonly #onUncaught: (error: unknown) => void;
  /** Soonest first. */
  readonly #queue: Timer[] = [];
  #lastId = 0;

  constructor(wakeIn: (milliseconds: number) => void, onUncaught: (error: unknown) => void) {
    this.#wakeIn = wakeIn;
    this.#onUncaught = onUncaught;
  }

  globals(): Record<string, unknown> {
    const clear = (id: unknown): void => {
      const index = this.#queue.findIndex((timer) => timer.id === id);
      if (index >= 0) this.#queue.splice(index, 1);
    };
    return {
      setTimeout: (callback: Callback, delay?: number, ...args: unknown[]) =>
        this.#add(() => callback(...args), delay, false),
      setInterval: (callback: Callback, delay?: number, ...args: unknown[]) =>
        this.#add(() => callback(...args), delay, true),
      clearTimeout: clear,
      clearInterval: clear,
      queueMicrotask: (callback: Callback) => {
        void Promise.resolve().then(() => this.#guard(callback));
      },
    };
  }

  /** Runs one timer, so that promises settle between it and the next. */
  runNext(): void {
    const timer = this.#queue[0];
    const isDue = timer !== undefined && timer.dueAt <= Date.now();
    if (isDue) this.#queue.shift();
    if (isDue && timer.interval) this.#insert({ ...timer, dueAt: Date.now() + timer.interval });
    this.#askForWake();
    if (isDue) this.#guard(timer.run);
  }

  #add(run: () => void, delay: number | undefined, repeats: boolean): number {
    if (this.#queue.length >= MAX_TIMERS) {
      throw new TabextError("limit", `An extension may have at most ${MAX_TIMERS} timers.`);
    }
    const wait = Math.min(Math.max(Number(delay) || 0, 0), MAX_DELAY_MS);
    const interval = repeats ? Math.max(wait, MIN_INTERVAL_MS) : undefined;
    const timer = { id: ++this.#lastId, dueAt: Date.now() + wait, interval, run };
    this.#insert(timer);
    if (this.#queue[0] === timer) this.#askForWake();
    return timer.id;
  }

  #insert(timer: Timer): void {
    const before = this.#queue.findLastIndex((other) => other.dueAt <= timer.dueAt);
    this.#queue.splice(before + 1, 0, timer);
  }

  #askForWake(): void {
    const next = this.#queue[0];
    if (next) this.#wakeIn(next.dueAt - Date.now());
  }

  #guard(run: () => void): void {
    try {
      run();
    } catch (error) {
      this.#onUncaught(error);
    }
  }
}
