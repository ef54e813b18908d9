import { type Item, TabextError } from "@tabext/sdk";
import { patternSize } from "../../engine/typing/patterns.ts";
import type { ReportFault } from "./items.ts";

const MOST_CHARACTERS = 200_000_000;
/** What an item costs beside its text. */
const CHARACTERS_PER_ITEM = 50;
/** Every key runs through all of them. A typical expression has about fifteen. */
const MOST_PATTERN_STEPS = 20_000;

function charactersIn(item: Item): number {
  let count = CHARACTERS_PER_ITEM;
  for (const value of Object.values(item)) {
    if (typeof value === "string") count += value.length;
    else if (Array.isArray(value)) count += value.join(" ").length;
  }
  return count;
}

/** What a list of items costs the host. The limits are for all of one extension's lists together. */
export class Footprint {
  #characters = 0;
  #patternSteps = 0;

  /** What would be left without these items, which it admitted. */
  without(items: readonly Item[]): Footprint {
    const rest = new Footprint();
    rest.#characters = this.#characters;
    rest.#patternSteps = this.#patternSteps;
    for (const item of items) {
      rest.#characters -= charactersIn(item);
      if (item.regex && item.abbreviation) rest.#patternSteps -= patternSize(item.abbreviation);
    }
    return rest;
  }

  /** Gives the items that fit, and throws when the list as a whole is too large. */
  admit(items: readonly Item[], others: readonly Footprint[], report: ReportFault): Item[] {
    const otherCharacters = others.reduce((sum, other) => sum + other.#characters, 0);
    const otherSteps = others.reduce((sum, other) => sum + other.#patternSteps, 0);
    const characters = items.reduce((sum, item) => sum + charactersIn(item), this.#characters);
    if (otherCharacters + characters > MOST_CHARACTERS) {
      throw new TabextError(
        "limit",
        "An extension's items may hold 200 million characters at most.",
      );
    }
    this.#characters = characters;

    return items.filter(({ key, regex, abbreviation }) => {
      if (!regex || !abbreviation) return true;
      const steps = this.#patternSteps + patternSize(abbreviation);
      const fits = otherSteps + steps <= MOST_PATTERN_STEPS;
      if (fits) this.#patternSteps = steps;
      else
        report(
          `The item "${key.slice(0, 80)}" is left out: more regular expressions would slow typing.`,
          key,
        );
      return fits;
    });
  }
}
