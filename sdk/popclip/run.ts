import { type ActionCall, TabextError } from "@tabext/sdk";

// Taken before the globals are replaced by ones that report to the run.
export const nativeTimers = { setTimeout, setInterval, clearTimeout };

/** One run of an action. It lasts until its timers, requests and effects are all done. */
export class Run {
  readonly call: ActionCall;
  /** For each piece of unfinished work, the function that gives it up. */
  readonly #work = new Set<{ abandon(): void }>();
  readonly #outcome: Promise<string | undefined>;
  #succeed: (result: string | undefined) => void = () => undefined;
  #fail: (error: unknown) => void = () => undefined;
  #effects: Promise<unknown> = Promise.resolve();
  #result: string | undefined;
  #hasEnded = false;

  constructor(call: ActionCall) {
    this.call = call;
    this.#outcome = new Promise((resolve, reject) => {
      this.#succeed = resolve;
      this.#fail = reject;
    });
  }

  async complete(main: () => unknown): Promise<string | undefined> {
    const cancel = (): void =>
      this.#fail(new TabextError("cancelled", "The action was cancelled."));
    this.call.signal.addEventListener("abort", cancel);
    if (this.call.signal.aborted) cancel();
    else this.invoke(main);
    try {
      return await this.#outcome;
    } finally {
      this.#hasEnded = true;
      for (const work of this.#work) work.abandon();
    }
  }

  /** Keeps the run going until the returned function is called. */
  hold(abandon: () => void = () => undefined): () => void {
    const work = { abandon };
    this.#work.add(work);
    return () => {
      this.#work.delete(work);
      // A promise chain that nobody awaits may be about to start more.
      if (this.#work.size === 0) nativeTimers.setTimeout(() => this.#endIfIdle());
    };
  }

  /** Runs a callback of the script's. The last string that one returns is the result. */
  invoke(callback: () => unknown): void {
    const release = this.hold();
    new Promise((resolve) => resolve(callback())).then((value) => {
      if (typeof value === "string") this.#result = value;
      release();
    }, this.#fail);
  }

  /** Runs after the effects before it, since scripts seldom await them. Its failure is the run's. */
  effect(work: () => Promise<unknown>): Promise<void> {
    return this.ask(work).then(() => undefined, this.#fail);
  }

  /** An effect whose answer, or error, goes to the script. */
  ask<Answer>(work: () => Promise<Answer>): Promise<Answer> {
    const release = this.hold();
    const answer = this.#effects.then(() => {
      // It would land in whichever run comes next.
      if (this.#hasEnded) throw new TabextError("cancelled", "The action has ended.");
      return work();
    });
    this.#effects = answer.then(release, release);
    return answer;
  }

  #endIfIdle(): void {
    if (this.#work.size === 0) this.#succeed(this.#result);
  }
}
