import { type Item, TabextError } from "@tabext/sdk";
import { ItemIndex, type SourceInfo } from "../../engine/search/item-index.ts";
import { patternSize } from "../../engine/typing/patterns.ts";
import { checkItems, type ReportFault } from "./items.ts";

const MOST_ITEMS = 1_000_000;
const MOST_FAULTS = 100;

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

interface Fault {
  message: string;
  key: string | undefined;
}

/** The items that a source has sent: those that were admitted, and why the others were not. */
export class ItemList {
  readonly index = new ItemIndex();
  footprint = new Footprint();
  readonly #source: SourceInfo;
  /** Those past the first are only counted. */
  #faults: Fault[] = [];
  #unlistedFaults = 0;
  /** Of items that were admitted without them. Only the first are kept. */
  #ignoredFields: Fault[] = [];

  constructor(source: SourceInfo) {
    this.#source = source;
  }

  get faults(): string[] {
    const messages = [...this.#faults, ...this.#ignoredFields].map(({ message }) => message);
    const rest = this.#unlistedFaults;
    return rest > 0 ? [`${this.#faults.length + rest} items are left out.`, ...messages] : messages;
  }

  /** `others` are the footprints that share this one's limits. */
  add(items: readonly unknown[], others: readonly Footprint[]): void {
    this.#checkCount(this.index.entries.length + items.length);
    this.index.add(this.#admit(items, others), this.#source);
  }

  /** A list with other items for these keys. The rest are neither checked nor prepared again. */
  withChange(
    keys: readonly string[],
    items: readonly unknown[],
    others: readonly Footprint[],
  ): ItemList {
    const changed = new Set<string | undefined>(keys);
    const { entries } = this.index;
    const removed = new Set(keys.flatMap((key) => this.index.withKey(key)));

    const next = new ItemList(this.#source);
    next.footprint = this.footprint.without(Array.from(removed, ({ item }) => item));
    next.#faults = this.#faults.filter(({ key }) => !changed.has(key));
    next.#unlistedFaults = this.#unlistedFaults;
    next.#ignoredFields = this.#ignoredFields.filter(({ key }) => !changed.has(key));
    next.#checkCount(entries.length - removed.size + items.length);
    const added = next.#admit(items, others);
    for (const [place, entry] of entries.entries()) {
      if (removed.has(entry)) next.index.add(added.splice(0), this.#source);
      else next.index.copy(this.index, place);
    }
    next.index.add(added, this.#source);
    return next;
  }

  /** Items that were left out count too, or a source could send them for ever. */
  #checkCount(count: number): void {
    if (count + this.#faults.length + this.#unlistedFaults <= MOST_ITEMS) return;
    throw new TabextError("limit", `A source may have ${MOST_ITEMS} items at most.`);
  }

  #admit(items: readonly unknown[], others: readonly Footprint[]): Item[] {
    const report: ReportFault = (message, key) => {
      if (this.#faults.length < MOST_FAULTS) this.#faults.push({ message, key });
      else this.#unlistedFaults++;
    };
    const reportField: ReportFault = (message, key) => {
      if (this.#ignoredFields.length < MOST_FAULTS) this.#ignoredFields.push({ message, key });
    };
    return this.footprint.admit(checkItems(items, report, reportField), others, report);
  }
}
