import type { RichText } from "@tabext/sdk";
import type { ClipboardCalls } from "./protocol.ts";

/** One item of the clipboard: its bytes in each type. */
export type Item = Map<string, Buffer>;

export interface Board {
  /** Goes up whenever any app replaces the contents. */
  changeCount(): number;
  read(type: string): Buffer | undefined;
  readAll(): Item[];
  /** Contents that are `local` do not go to the user's other devices. */
  write(items: readonly Item[], options: { local: boolean }): void;
  /** Writes one local item, and tells when its bytes are asked for. `labels` are empty types. */
  offer(item: Item, labels: readonly string[], onRead: () => void): void;
}

/** How one system spells text on its clipboard. */
export interface Formats {
  /** Clipboard managers skip contents that have these. */
  noHistory: readonly string[];
  itemOf(content: RichText): Item;
  richTextOf(read: (type: string) => Buffer | undefined): RichText;
}

/** Keeps the user's clipboard, in every type, while the clipboard holds something else. */
export class Lender implements ClipboardCalls {
  readonly #board: Board;
  readonly #formats: Formats;
  readonly #onRead: () => void;
  /** `changeCount` is that of what stands in for them. With any other, the user has copied since. */
  #kept: { items: Item[]; changeCount: number; awaitsCopy: boolean } | undefined;

  constructor(board: Board, formats: Formats, onRead: () => void) {
    this.#board = board;
    this.#formats = formats;
    this.#onRead = onRead;
  }

  changeCount(): number {
    return this.#board.changeCount();
  }

  readClipboard(): RichText {
    const items = this.#keptItems();
    if (!items) return this.#readBoard();
    return this.#formats.richTextOf((type) => items.find((item) => item.has(type))?.get(type));
  }

  writeClipboard(content: RichText): void {
    this.#kept = undefined;
    this.#board.write([this.#formats.itemOf(content)], { local: false });
  }

  lend(content: RichText): void {
    const items = this.#keptItems() ?? this.#board.readAll();
    this.#board.offer(this.#formats.itemOf(content), this.#formats.noHistory, this.#onRead);
    this.#kept = { items, changeCount: this.#board.changeCount(), awaitsCopy: false };
  }

  setAside(): void {
    const items = this.#board.readAll();
    this.#kept = { items, changeCount: this.#board.changeCount(), awaitsCopy: true };
  }

  takeCopy(): RichText | undefined {
    if (this.#keptItems()) return undefined;
    // An app empties the clipboard first, and fills it a moment later.
    const copy = this.#readBoard();
    return copy.text === "" ? undefined : copy;
  }

  giveBack(): void {
    const kept = this.#kept;
    const hasChanged = this.#keptItems() === undefined;
    this.#kept = undefined;
    // After a loan, a change is the user's new copy. After our own copy, it is the one to undo.
    if (kept && hasChanged === kept.awaitsCopy) this.#board.write(kept.items, { local: true });
  }

  #keptItems(): Item[] | undefined {
    return this.#kept?.changeCount === this.#board.changeCount() ? this.#kept.items : undefined;
  }

  #readBoard(): RichText {
    return this.#formats.richTextOf((type) => this.#board.read(type));
  }
}

/** The same as plain functions, to go among a helper's other calls. */
export function callsOf(lender: Lender): ClipboardCalls {
  return {
    readClipboard: () => lender.readClipboard(),
    writeClipboard: (content) => lender.writeClipboard(content),
    changeCount: () => lender.changeCount(),
    lend: (content) => lender.lend(content),
    setAside: () => lender.setAside(),
    takeCopy: () => lender.takeCopy(),
    giveBack: () => lender.giveBack(),
  };
}
