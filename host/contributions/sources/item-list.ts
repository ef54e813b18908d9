import { type Item, TabextError } from "@tabext/sdk";
import {
  createEntry,
  type Entry,
  ItemIndex,
  type SourceInfo,
} from "../../engine/search/item-index.ts";
import { Footprint } from "./footprint.ts";
import { checkItems, type ReportFault } from "./items.ts";

const MOST_ITEMS = 1_000_000;
const MOST_FAULTS = 100;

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
    const [kept, removed]: [Entry[], Entry[]] = [[], []];
    for (const entry of entries) (changed.has(entry.item.key) ? removed : kept).push(entry);

    const next = new ItemList(this.#source);
    next.footprint = this.footprint.without(removed.map(({ item }) => item));
    next.#faults = this.#faults.filter(({ key }) => !changed.has(key));
    next.#unlistedFaults = this.#unlistedFaults;
    next.#ignoredFields = this.#ignoredFields.filter(({ key }) => !changed.has(key));
    next.#checkCount(kept.length + items.length);
    const added = next.#admit(items, others).map((item) => createEntry(item, this.#source));
    kept.splice(removed[0] ? entries.indexOf(removed[0]) : kept.length, 0, ...added);
    next.index.addEntries(kept);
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
