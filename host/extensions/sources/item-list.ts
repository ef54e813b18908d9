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

function checkCount(count: number): void {
  if (count <= MOST_ITEMS) return;
  throw new TabextError("limit", `A source may have ${MOST_ITEMS} items at most.`);
}

/** The items that a source has sent: those that were admitted, and why the others were not. */
export class ItemList {
  readonly index = new ItemIndex();
  readonly footprint: Footprint;
  readonly faults: { message: string; key: string | undefined }[];
  readonly #source: SourceInfo;

  constructor(source: SourceInfo, footprint = new Footprint(), faults: ItemList["faults"] = []) {
    this.#source = source;
    this.footprint = footprint;
    this.faults = faults;
  }

  /** `others` are the footprints that share this one's limits. */
  add(items: readonly unknown[], others: readonly Footprint[]): void {
    checkCount(this.index.entries.length + items.length);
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
    checkCount(kept.length + items.length);

    const footprint = this.footprint.without(removed.map(({ item }) => item));
    const faults = this.faults.filter(({ key }) => !changed.has(key));
    const next = new ItemList(this.#source, footprint, faults);
    const added = next.#admit(items, others).map((item) => createEntry(item, this.#source));
    kept.splice(removed[0] ? entries.indexOf(removed[0]) : kept.length, 0, ...added);
    next.index.addEntries(kept);
    return next;
  }

  #admit(items: readonly unknown[], others: readonly Footprint[]): Item[] {
    const report: ReportFault = (message, key) => void this.faults.push({ message, key });
    return this.footprint.admit(checkItems(items, report), others, report);
  }
}
