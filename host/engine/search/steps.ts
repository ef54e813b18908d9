/** Work that can be put down after any step. None takes much more than a millisecond. */
export type Steps = Generator<void, void>;

const ENTRIES_IN_A_STEP = 1024;

/** The start and the end of each step's share of a list. */
export function* stretchesOf(list: readonly unknown[]): Generator<[start: number, end: number]> {
  for (let start = 0; start < list.length; start += ENTRIES_IN_A_STEP) {
    yield [start, Math.min(start + ENTRIES_IN_A_STEP, list.length)];
  }
}

/** Takes at least one step, and more while there is time. Tells whether the work is done. */
export function advance(steps: Steps, hasTime: () => boolean = () => true): boolean {
  do {
    if (steps.next().done) return true;
  } while (hasTime());
  return false;
}
