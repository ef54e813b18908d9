import { setImmediate as nextTurn } from "node:timers/promises";
import { advance, type Steps } from "../../engine/search/steps.ts";

/** Long enough for most searches to end in it, so that their rows are painted once. */
const FIRST_SLICE_MS = 8;
const LATER_SLICE_MS = 2;

/** Runs steps in slices, between which keys are served. */
export class SlicedWork {
  readonly #steps: Steps;
  #isOver = false;

  constructor(steps: Steps) {
    this.#steps = steps;
  }

  /** Done or abandoned. */
  get isOver(): boolean {
    return this.#isOver;
  }

  /** For work that somebody waits for. */
  beginNow(): void {
    this.#slice(FIRST_SLICE_MS);
  }

  async finish(afterSlice?: () => void): Promise<void> {
    while (!this.#isOver) {
      await nextTurn();
      if (this.#isOver) return;
      this.#slice(LATER_SLICE_MS);
      afterSlice?.();
    }
  }

  abandon(): void {
    this.#isOver = true;
  }

  #slice(milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    this.#isOver = advance(this.#steps, () => performance.now() < deadline);
  }
}
