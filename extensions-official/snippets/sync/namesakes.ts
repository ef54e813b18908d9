// Snippets that have one key or one abbreviation. Their order decides which of them is meant.
import { isLive, type LibrarySnippet } from "../library/library.ts";
import { contentFingerprint } from "../snippet/conflict-copy.ts";
import type { Snippet } from "../snippet/snippet.ts";

const FIELDS = ["abbreviation", "key"] as const;

/** Two or more snippets, in their order. */
export interface Namesakes<Member> {
  field: (typeof FIELDS)[number];
  name: string;
  members: Member[];
}

function findNamesakes<Member extends Snippet>(snippets: readonly Member[]): Namesakes<Member>[] {
  return FIELDS.flatMap((field) => {
    const firsts = new Map<string, Member>();
    const found = new Map<string, Namesakes<Member>>();
    for (const snippet of snippets) {
      const name = snippet[field];
      if (name === undefined) continue;
      const first = firsts.get(name);
      if (!first) firsts.set(name, snippet);
      else if (found.has(name)) found.get(name)?.members.push(snippet);
      else found.set(name, { field, name, members: [first, snippet] });
    }
    return [...found.values()];
  });
}

/** Puts the older of two namesakes first, and leaves all other snippets in their places. */
export function withNamesakesInOrder(
  snippets: readonly LibrarySnippet[],
  bornAt: (id: string) => number,
): readonly LibrarySnippet[] {
  const members = new Set(findNamesakes(snippets.filter(isLive)).flatMap((each) => each.members));
  const dated = [...members].map((snippet) => ({ snippet, born: bornAt(snippet.id) }));
  dated.sort((a, b) => a.born - b.born || (a.snippet.id < b.snippet.id ? -1 : 1));
  let next = 0;
  const ordered = snippets.map((each) => (members.has(each) && dated[next++]?.snippet) || each);
  return ordered.every((each, index) => each === snippets[index]) ? snippets : ordered;
}

function shareAnApp(one: Snippet, other: Snippet): boolean {
  return !one.apps || !other.apps || one.apps.some((app) => other.apps?.includes(app));
}

/** The names that meant one text on this device, and now mean one more or another. */
export function newNamesakes(
  before: readonly Snippet[],
  after: readonly Snippet[],
): Namesakes<Snippet>[] {
  const all = findNamesakes(after);
  const earlier = new Map(all.map(({ field, name }): [string, Snippet[]] => [field + name, []]));
  for (const snippet of all.length > 0 ? before : []) {
    for (const field of FIELDS) earlier.get(`${field}${snippet[field]}`)?.push(snippet);
  }

  const told = new Set<Snippet | undefined>();
  return all.filter(({ field, name, members }) => {
    const had = earlier.get(field + name) ?? [];
    const [first] = members;
    const rivals = members.filter((each) => had.some((own) => shareAnApp(own, each)));
    const [were, are] = [had, rivals].map((list) => [...new Set(list.map(contentFingerprint))]);
    const hasGrown = are && were && are.length > Math.max(were.length, 1);
    const hasTurned = are?.[0] !== were?.[0] && are?.includes(were?.[0] ?? "");
    // An import's key is mostly its abbreviation too.
    if (told.has(first) || !(hasGrown || hasTurned)) return false;
    told.add(first);
    return true;
  });
}
