import { Best } from "./best.ts";
import { type Entry, searchFields } from "./item-index.ts";
import { queryTerms, type SearchOptions } from "./search.ts";
import { searchedText } from "./searched-text.ts";
import type { Shelf } from "./shelf.ts";
import type { Steps } from "./steps.ts";
import { wordRanges } from "./word-index.ts";
import { findAtWordStart, isTelling } from "./words.ts";

/** What is scanned or computed has a path or a command's output for its text, and nobody wrote it. */
function withWrittenTexts(shelves: readonly Shelf[]): Shelf[] {
  return shelves.filter(({ info }) => info.loadsAtStart);
}

/** Does ahead of time what the first search of these texts would have to. */
export function* prepareTexts(shelves: readonly Shelf[]): Steps {
  for (const { index } of withWrittenTexts(shelves)) {
    const blocks = index.wordBlocks();
    while (!blocks.next().done) yield;
  }
}

function hasEveryTerm(entry: Entry, terms: readonly string[], caseSensitive: boolean): boolean {
  const { key, label, rest } = caseSensitive ? searchFields(entry.item) : entry;
  const fields = [key, label, rest, searchedText(entry.item)];
  return terms.every((term) =>
    fields.some((field) => findAtWordStart(field, term, caseSensitive) >= 0),
  );
}

/** Finds the items in which each word of a query starts a word of the text, or else of a name. */
export class TextSearch {
  readonly #best: Best<Entry>;
  readonly #options: SearchOptions;

  constructor(options: SearchOptions) {
    this.#best = new Best(options.limit);
    this.#options = options;
  }

  /** So far: the familiar ones, and then the others in their order. */
  found(): Entry[] {
    return this.#best.values();
  }

  *run(shelves: readonly Shelf[], typed: string): Steps {
    const { caseSensitive, familiar, accepts } = this.#options;
    const terms = queryTerms(typed, caseSensitive);
    if (!terms.some(isTelling)) return;
    const ranges = terms.flatMap((term) => wordRanges(term));

    for (const { index } of withWrittenTexts(shelves)) {
      for (const block of index.wordBlocks()) {
        for (const entry of block.candidates(ranges)) {
          const score = 1 + (familiar.get(entry) ?? 0);
          if (score <= this.#best.floor || !accepts(entry)) continue;
          if (hasEveryTerm(entry, terms, caseSensitive)) this.#best.add(entry, score);
        }
        yield;
      }
    }
  }
}
