import type { Snippet } from "../snippet/snippet.ts";
import { excerpt } from "../wording.ts";
import { type Entry, titleOf } from "./entries.ts";

/** The fields that decide when a snippet fires. */
export type Firing = Pick<
  Snippet,
  "key" | "abbreviation" | "word_boundary" | "follow_case" | "regex" | "apps"
>;

export type Clashes = { key?: string | undefined; abbreviation?: string | undefined };

const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

function includesAsWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    const [before = " ", after] = [text[at - 1], text[at + word.length]];
    if (after !== undefined && !WORD_CHARACTER.test(before + after)) return true;
  }
  return false;
}

/** Typing `second` makes `first` fire on the way. */
function firesFirst(first: Firing, second: Firing, trigger: string): boolean {
  const fold = (text = ""): string => (first.follow_case ? text.toLowerCase() : text);
  const [early, late] = [fold(first.abbreviation), fold(second.abbreviation)];
  // While the popup is open, only an abbreviation that starts with the trigger fires.
  if (late.startsWith(trigger) && !early.startsWith(trigger)) return false;
  if (first.word_boundary) return includesAsWord(late, early);
  return (second.word_boundary ? late : late.slice(0, -1)).includes(early);
}

function isShared(left: Firing, right: Firing): boolean {
  if (!left.follow_case && !right.follow_case) return left.abbreviation === right.abbreviation;
  return left.abbreviation?.toLowerCase() === right.abbreviation?.toLowerCase();
}

const nameOf = ({ snippet }: Entry): string => `“${excerpt(titleOf(snippet), 40)}”`;

function abbreviationClash(draft: Firing, others: Entry[], trigger: string): string | undefined {
  if (!draft.abbreviation || draft.regex) return undefined;
  if (!draft.word_boundary && trigger.includes(draft.abbreviation)) {
    return `This hides the trigger ${trigger}, so the popup would never open.`;
  }
  const rivals = others.filter(({ snippet }) => snippet.abbreviation && !snippet.regex);
  const twin = rivals.find(({ snippet }) => isShared(snippet, draft));
  if (twin)
    return `${nameOf(twin)} already uses this abbreviation. Typing it will ask which you mean.`;
  const winner = rivals.find(({ snippet }) => firesFirst(snippet, draft, trigger));
  if (winner)
    return `${winner.snippet.abbreviation} of ${nameOf(winner)} fires first and hides this.`;
  const loser = rivals.find(({ snippet }) => firesFirst(draft, snippet, trigger));
  return loser && `This fires first and hides ${loser.snippet.abbreviation} of ${nameOf(loser)}.`;
}

function keyClash({ key }: Firing, others: Entry[]): string | undefined {
  if (/\s/.test(key.trim()))
    return "A space closes the popup, so this key cannot be typed in full.";
  const twin = others.find(({ snippet }) => snippet.key === key);
  return twin && `${nameOf(twin)} (${twin.origin ?? "your library"}) has the same key.`;
}

/** What a draft would get in the way of, among the other snippets. */
export function findClashes(draft: Firing, entries: readonly Entry[], trigger: string): Clashes {
  const others = entries.filter(({ snippet, place }) => {
    const apps = place?.apps ?? snippet.apps;
    return !apps || !draft.apps || apps.some((app) => draft.apps?.includes(app));
  });
  return { key: keyClash(draft, others), abbreviation: abbreviationClash(draft, others, trigger) };
}

/** For each of `arrivals`, the other entries whose abbreviation holds its own, or lies in it. */
function rivalsOf(arrivals: ReadonlySet<string>, live: readonly Entry[]): Map<Entry, Set<Entry>> {
  const textOf = ({ snippet }: Entry): string => snippet.abbreviation?.toLowerCase() ?? "";
  const firing = live.filter((entry) => textOf(entry) !== "" && !entry.snippet.regex);
  const byText = new Map<string, Entry[]>();
  for (const entry of firing) {
    if (!byText.get(textOf(entry))?.push(entry)) byText.set(textOf(entry), [entry]);
  }
  const lengths = new Set([...byText.keys()].map((text) => text.length));
  const rivals = new Map<Entry, Set<Entry>>();

  function note(entry: Entry, other: Entry): void {
    if (!arrivals.has(entry.id) || arrivals.has(other.id)) return;
    rivals.set(entry, (rivals.get(entry) ?? new Set<Entry>()).add(other));
  }

  for (const entry of firing) {
    const text = textOf(entry);
    for (const length of lengths) {
      for (let start = 0; start + length <= text.length; start++) {
        for (const inner of byText.get(text.slice(start, start + length)) ?? []) {
          note(entry, inner);
          note(inner, entry);
        }
      }
    }
  }
  return rivals;
}

/** How the abbreviations of snippets that have come back, by id, clash with those of the rest. */
export function clashesOfArrivals(
  arrivals: ReadonlySet<string>,
  live: readonly Entry[],
  trigger: string,
): string[] {
  return [...rivalsOf(arrivals, live)].flatMap(([entry, rivals]) => {
    const { abbreviation } = findClashes(entry.snippet, [...rivals], trigger);
    return abbreviation ? `${entry.snippet.abbreviation} of ${nameOf(entry)}: ${abbreviation}` : [];
  });
}
