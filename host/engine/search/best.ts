/** Keeps the highest-scoring values of a stream, the earlier one winning a tie. */
export class Best<Value> {
  /** A value must score above this to be kept. It starts as a fraction, as scores may be. */
  floor = Number.MIN_VALUE;
  #kept: { value: Value; score: number }[] = [];
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(value: Value, score: number): void {
    if (score <= this.floor) return;
    this.#kept.push({ value, score });
    if (this.#kept.length < this.#limit * 2) return;
    this.#trim();
    this.floor = this.#kept.at(-1)?.score ?? Infinity;
  }

  /** Best first. */
  values(): Value[] {
    this.#trim();
    return this.#kept.map(({ value }) => value);
  }

  #trim(): void {
    this.#kept = this.#kept.sort((one, other) => other.score - one.score).slice(0, this.#limit);
  }
}
