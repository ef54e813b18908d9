import type { Desktop, Interception } from "../desktop/desktop.ts";
import { type KeyCombo, sameCombo } from "../engine/input.ts";

/** Tells the desktop which keys to intercept. It is asked after every key, and seldom has news. */
export class WantedKeys {
  readonly #desktop: Desktop;
  #last: Interception | undefined;

  constructor(desktop: Desktop) {
    this.#desktop = desktop;
  }

  set(keys: readonly KeyCombo[], leadIn = ""): void {
    if (this.#last?.leadIn === leadIn && sameCombos(this.#last.keys, keys)) return;
    this.#last = { keys, leadIn };
    this.#desktop.intercept(this.#last);
  }
}

function sameCombos(some: readonly KeyCombo[], others: readonly KeyCombo[]): boolean {
  const isInBoth = (combo: KeyCombo, index: number): boolean =>
    others[index] !== undefined && sameCombo(combo, others[index]);
  return some.length === others.length && some.every(isInBoth);
}
