import { messageOf } from "@tabext/sdk";
import { RE2JS, RE2Set } from "re2js";
import type { Entry } from "../search/item-index.ts";

// RE2 runs in linear time, so no extension's expression can stall typing.

/** How far back an expression sees. */
const SEEN_LENGTH = 100;
const LARGEST_PROGRAM = 2000;

export interface PatternMatch {
  entry: Entry;
  typed: string;
  groups: ReadonlyMap<string, string>;
}

function atEnd({ item }: Pick<Entry, "item">): string {
  return `(?${item.followCase ? "i" : ""}:${item.abbreviation})$`;
}

/** Why an expression cannot be an abbreviation. */
export function patternFault(pattern: string): string | undefined {
  try {
    const compiled = RE2JS.compile(pattern);
    RE2JS.compile(`(?:${pattern})$`);
    if (compiled.programSize() > LARGEST_PROGRAM) return "it is too large";
    return compiled.matches("") ? "it matches when nothing is typed" : undefined;
  } catch (error) {
    return `${messageOf(error)} (RE2 has no look-around and no back-references)`;
  }
}

/** What an expression adds to the work of each key. It must have no {@link patternFault}. */
export function patternSize(pattern: string): number {
  return RE2JS.compile(pattern).programSize();
}

function groupsOf(pattern: RE2JS, match: readonly unknown[]): Map<string, string> {
  const valueAt = (index: number): string => String(match[index] ?? "");
  const groups = new Map(Array.from(match, (_, index) => [String(index), valueAt(index)]));
  for (const [name, index] of Object.entries(pattern.namedGroups())) {
    groups.set(name, valueAt(index));
  }
  return groups;
}

/** Regular-expression abbreviations, all tried in one pass. They must have no {@link patternFault}. */
export class Patterns {
  readonly #entries: readonly Entry[];
  readonly #set = new RE2Set();

  constructor(entries: readonly Entry[]) {
    this.#entries = entries;
    for (const entry of entries) this.#set.add(atEnd(entry));
    if (entries.length > 0) this.#set.compile();
  }

  find(text: string): PatternMatch[] {
    if (this.#entries.length === 0) return [];
    const seen = text.slice(-SEEN_LENGTH);
    return this.#set.match(seen).flatMap((index) => {
      const entry = this.#entries[index];
      if (entry === undefined) return [];
      const pattern = RE2JS.compile(atEnd(entry));
      const groups = groupsOf(pattern, pattern.exec(seen) ?? []);
      const typed = groups.get("0");
      return typed ? [{ entry, typed, groups }] : [];
    });
  }
}
