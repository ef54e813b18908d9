// A mark is an event's user data: from the top, its kind, its owner and a serial number.
const KIND = { typed: 0x5a, replayed: 0x5b };

/** Another program's tap may swallow an event of ours, which then never arrives. */
const LONGEST_JOURNEY_MS = 500;

/** How many of each a mark has room for. */
export interface MarkSizes {
  owners: number;
  serials: number;
}

/** Tells our own events from the user's, and knows whether the last of them has come by. */
export class Marks {
  readonly #owner: number;
  readonly #sizes: MarkSizes;
  #serial = 0;
  #awaited: { mark: number; postedAt: number } | undefined;

  constructor(owner: number, sizes: MarkSizes) {
    this.#owner = owner % sizes.owners;
    this.#sizes = sizes;
  }

  get areUnderWay(): boolean {
    const awaited = this.#awaited;
    return awaited !== undefined && performance.now() - awaited.postedAt < LONGEST_JOURNEY_MS;
  }

  next(kind: keyof typeof KIND): number {
    const { owners, serials } = this.#sizes;
    this.#serial = (this.#serial + 1) % serials;
    const mark = (KIND[kind] * owners + this.#owner) * serials + this.#serial;
    this.#awaited = { mark, postedAt: performance.now() };
    return mark;
  }

  /**
   * True for what we posted. Also for what another Tabext has replayed, or the two would hand one
   * key back and forth. What another one types counts as the user's, which the self-test relies on.
   */
  recognize(mark: number): boolean {
    if (mark === this.#awaited?.mark) this.#awaited = undefined;
    const { owners, serials } = this.#sizes;
    const origin = Math.floor(mark / serials);
    const kind = Math.floor(origin / owners);
    return kind === KIND.replayed || (kind === KIND.typed && origin % owners === this.#owner);
  }
}
