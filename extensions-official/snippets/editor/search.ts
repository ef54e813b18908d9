import type { Snippet } from "../snippet/snippet.ts";
import type { Entry } from "./entries.ts";

/** The rest of a longer query is ignored, since an expression cannot be of any size. */
const MAX_QUERY_LENGTH = 1000;

/** An expression ignores case without a lower-case copy of every text. */
function patternFor(word: string): RegExp {
  return new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i");
}

export function wordPatterns(query: string): RegExp[] {
  return query.slice(0, MAX_QUERY_LENGTH).match(/\S+/g)?.map(patternFor) ?? [];
}

function occurs(word: RegExp, text: string | undefined): boolean {
  return text !== undefined && word.test(text);
}

function isInNames(word: RegExp, { label, key, abbreviation, keywords }: Snippet): boolean {
  return [label, key, abbreviation, keywords?.join(" ")].some((text) => occurs(word, text));
}

function isInContent(word: RegExp, { description, expand, url }: Snippet): boolean {
  return occurs(word, expand) || occurs(word, url) || occurs(word, description);
}

/** Every word must occur. An exact key comes first, then matches by name, then by content. */
export function search(entries: readonly Entry[], query: string): readonly Entry[] {
  const words = wordPatterns(query);
  if (words.length === 0) return entries;
  const [exact, byName, byContent]: [Entry[], Entry[], Entry[]] = [[], [], []];
  for (const entry of entries) {
    const { snippet } = entry;
    if (!words.every((word) => isInNames(word, snippet) || isInContent(word, snippet))) continue;
    if (snippet.key === query || snippet.abbreviation === query) exact.push(entry);
    else if (words.every((word) => isInNames(word, snippet))) byName.push(entry);
    else byContent.push(entry);
  }
  return exact.concat(byName, byContent);
}
