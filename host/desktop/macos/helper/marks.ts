// A mark is an event's user data: from the top, its kind, a process id and a serial number.
const SERIALS = 2 ** 20;
const PROCESSES = 2 ** 24;
const KIND = { typed: 0x5a, replayed: 0x5b };

/** Another program's tap may swallow an event of ours, which then never arrives. */
const LONGEST_JOURNEY_MS = 500;

/** Tells our own events from the user's, and knows whether the last of them has come by. */
export class Marks {
  readonly #pid: number;
  #serial = 0;
  #awaited: { mark: number; postedAt: number } | undefined;

  constructor(pid: number) {
    this.#pid = pid;
  }

  get areUnderWay(): boolean {
    const awaited = this.#awaited;
    return awaited !== undefined && performance.now() - awaited.postedAt < LONGEST_JOURNEY_MS;
  }

  next(kind: keyof typeof KIND): number {
    this.#serial = (this.#serial + 1) % SERIALS;
    const mark = (KIND[kind] * PROCESSES + this.#pid) * SERIALS + this.#serial;
    this.#awaited = { mark, postedAt: performance.now() };
    return mark;
  }

  /**
   * True for what we posted. Also for what another Tabext has replayed, or the two would hand one
   * key back and forth. What another one types counts as the user's, which the self-test relies on.
   */
  recognize(mark: number): boolean {
    if (mark === this.#awaited?.mark) this.#awaited = undefined;
    const origin = Math.floor(mark / SERIALS);
    const kind = Math.floor(origin / PROCESSES);
    return kind === KIND.replayed || (kind === KIND.typed && origin % PROCESSES === this.#pid);
  }
}
