import { type Entry, groupBy } from "../search/item-index.ts";
import { priorityOf } from "../search/shelf.ts";
import { isWordCharacter, lowerCase, withoutLastCharacter } from "../text.ts";
import { Patterns } from "./patterns.ts";

export interface Candidate {
  entry: Entry;
  /** A regular expression's groups, by number and by name. */
  groups?: ReadonlyMap<string, string> | undefined;
}

export interface AbbreviationMatch {
  /** The abbreviation as it was typed. */
  typed: string;
  /** The separator that completed a whole-word abbreviation. It stays in the text. */
  separator: string;
  /** More than one means that the user must choose. */
  candidates: readonly Candidate[];
}

type Accepts = (entry: Entry, typed: string) => boolean;

function startsAtWord(text: string, typed: string): boolean {
  const before = text.slice(0, text.length - typed.length);
  // The apostrophe of "don't" starts no word.
  const followsWord = /[\p{L}\p{M}\p{N}_]['’]?$/u.test(before.slice(-3));
  return !followsWord || !isWordCharacter(Array.from(typed)[0] ?? "");
}

function withoutOutranked(candidates: readonly Candidate[]): Candidate[] {
  const highest = new Map<string, number>();
  for (const { entry } of candidates) {
    const { extension } = entry.source;
    highest.set(extension, Math.max(highest.get(extension) ?? -Infinity, priorityOf(entry)));
  }
  return candidates.filter(
    ({ entry }) => priorityOf(entry) === highest.get(entry.source.extension),
  );
}

/** Abbreviations that fire at the same moment. A look-up costs one hash for each length in use. */
class SuffixTable {
  readonly #byText: Map<string, Entry[]>;
  /** Longest first, by last character. */
  readonly #lengths = new Map<string, number[]>();
  readonly #patterns: Patterns;

  constructor(entries: readonly Entry[]) {
    const plain = entries.filter(({ item }) => !item.regex);
    this.#byText = groupBy(plain, ({ item }) => lowerCase(item.abbreviation ?? ""));
    for (const [last, texts] of groupBy(this.#byText.keys(), (text) => text.slice(-1))) {
      const lengths = new Set(texts.map((text) => text.length));
      this.#lengths.set(
        last,
        [...lengths].sort((one, other) => other - one),
      );
    }
    this.#patterns = new Patterns(entries.filter(({ item }) => item.regex));
  }

  /** The longest abbreviation that ends the text. A plain one wins over an expression. */
  find(text: string, accepts: Accepts): Omit<AbbreviationMatch, "separator"> | undefined {
    for (const length of this.#lengths.get(lowerCase(text.slice(-2)).slice(-1)) ?? []) {
      if (length > text.length) continue;
      const typed = text.slice(-length);
      const candidates = (this.#byText.get(lowerCase(typed)) ?? [])
        .filter(({ item }) => item.followCase || item.abbreviation === typed)
        .filter((entry) => accepts(entry, typed))
        .map((entry) => ({ entry }));
      if (candidates.length > 0) return { typed, candidates: withoutOutranked(candidates) };
    }

    const matches = this.#patterns.find(text).filter(({ entry, typed }) => accepts(entry, typed));
    const longest = matches.sort((one, other) => other.typed.length - one.typed.length)[0];
    if (longest === undefined) return undefined;
    const candidates = matches.filter(({ typed }) => typed === longest.typed);
    return { typed: longest.typed, candidates: withoutOutranked(candidates) };
  }
}

export class AbbreviationIndex {
  readonly entries: readonly Entry[];
  readonly #atOnce: SuffixTable;
  readonly #wholeWords: SuffixTable;

  constructor(entries: readonly Entry[]) {
    this.entries = entries;
    this.#atOnce = new SuffixTable(entries.filter(({ item }) => !item.wordBoundary));
    this.#wholeWords = new SuffixTable(entries.filter(({ item }) => item.wordBoundary));
  }

  /** What fires on the text's last character. */
  match(text: string, accepts: Accepts): AbbreviationMatch | undefined {
    const atOnce = this.#atOnce.find(text, accepts);
    if (atOnce) return { ...atOnce, separator: "" };

    const before = withoutLastCharacter(text);
    const separator = text.slice(before.length);
    if (isWordCharacter(separator)) return undefined;
    const word = this.#wholeWords.find(
      before,
      (entry, typed) => startsAtWord(before, typed) && accepts(entry, typed),
    );
    return word && { ...word, separator };
  }

  /** The abbreviation that is the whole text. */
  matchWhole(text: string, isOffered: (entry: Entry) => boolean): AbbreviationMatch | undefined {
    const accepts: Accepts = (entry, typed) => typed === text && isOffered(entry);
    const found = this.#atOnce.find(text, accepts) ?? this.#wholeWords.find(text, accepts);
    return found && { ...found, separator: "" };
  }
}
