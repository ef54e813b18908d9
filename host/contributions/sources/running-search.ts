import type { Choice, Results } from "../../engine/popup/results.ts";
import type { Entry } from "../../engine/search/item-index.ts";
import { SlicedWork } from "./sliced-work.ts";

/** How often the rows of a long search are brought up to date. */
const SHOW_EVERY_MS = 30;

/** One query's search of the indexed items. A long one goes on between keys, and shows what it has. */
export class RunningSearch {
  readonly #results: Results;
  readonly #work: SlicedWork;
  #needsAllRows = false;
  #onRanked: (() => void)[] = [];
  #shownAt: number;
  #wasRanking: boolean;

  constructor(results: Results, onProgress: () => void) {
    this.#results = results;
    this.#work = new SlicedWork(results.steps);
    this.#work.beginNow();
    this.#shownAt = performance.now();
    this.#wasRanking = this.isRanking;
    void this.#work.finish(() => this.#afterSlice(onProgress));
  }

  /** The rows that matter are provisional: the first, or all of them once that is asked for. */
  get isRanking(): boolean {
    return !this.#work.isOver && (this.#needsAllRows || !this.#results.isFirstFinal);
  }

  needAllRows(): void {
    this.#needsAllRows = true;
  }

  /** Resolves when it is no longer ranking, also if it is abandoned. */
  async ranked(): Promise<void> {
    if (this.isRanking) await new Promise<void>((resolve) => this.#onRanked.push(resolve));
  }

  choices(live: readonly Entry[]): Choice[] {
    return this.#results.choices(live);
  }

  abandon(): void {
    this.#work.abandon();
    this.#announceRanked();
  }

  #announceRanked(): void {
    for (const resolve of this.#onRanked.splice(0)) resolve();
  }

  #afterSlice(onProgress: () => void): void {
    const hasRanked = this.#wasRanking && !this.isRanking;
    const isDue = performance.now() - this.#shownAt >= SHOW_EVERY_MS;
    this.#wasRanking = this.isRanking;
    if (!hasRanked && !isDue && !this.#work.isOver) return;
    this.#shownAt = performance.now();
    onProgress();
    if (!this.isRanking) this.#announceRanked();
  }
}
