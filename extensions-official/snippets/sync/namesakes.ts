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

type Placed = { id: string; place: number };

const byPlace = (a: Placed, b: Placed): number => a.place - b.place || (a.id < b.id ? -1 : 1);

function namesakesIn(snippets: readonly LibrarySnippet[]): LibrarySnippet[] {
  const members = new Set(findNamesakes(snippets.filter(isLive)).flatMap((each) => each.members));
  return members.size === 0 ? [] : snippets.filter((each) => members.has(each));
}

/** Sorts namesakes by their shared places, and leaves all other snippets where they are. */
export function withNamesakesInOrder(
  snippets: readonly LibrarySnippet[],
  placeOf: (id: string) => number,
): readonly LibrarySnippet[] {
  const members = new Set(namesakesIn(snippets));
  const placed = [...members].map((snippet) => ({
    snippet,
    id: snippet.id,
    place: placeOf(snippet.id),
  }));
  const inOrder = placed.sort(byPlace).values();
  const ordered = snippets.map(
    (each) => (members.has(each) && inOrder.next().value?.snippet) || each,
  );
  return ordered.every((each, index) => each === snippets[index]) ? snippets : ordered;
}

/** The new places that make the shared order of namesakes the one that they have here. */
export function placesFor(
  snippets: readonly LibrarySnippet[],
  placeOf: (id: string) => number,
): Map<string, number> {
  const places = new Map<string, number>();
  const lastOfName = new Map<string, Placed>();
  for (const snippet of namesakesIn(snippets)) {
    const names = FIELDS.flatMap((field) => (snippet[field] ? field + snippet[field] : []));
    const own = { id: snippet.id, place: placeOf(snippet.id) };
    for (const ahead of names.map((name) => lastOfName.get(name))) {
      if (!ahead || byPlace(ahead, own) < 0) continue;
      own.place = ahead.place + 1;
      places.set(own.id, own.place);
    }
    for (const name of names) lastOfName.set(name, own);
  }
  return places;
}

function shareAnApp(one: Snippet, other: Snippet): boolean {
  return !one.apps || !other.apps || one.apps.some((app) => other.apps?.includes(app));
}

const textsOf = (list: readonly Snippet[]): string[] => [...new Set(list.map(contentFingerprint))];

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
    const [oldTexts, newTexts] = [textsOf(had), textsOf(rivals)];
    const hasGrown = newTexts.length > Math.max(oldTexts.length, 1);
    const hasNewWinner = newTexts.indexOf(oldTexts[0] ?? "") > 0;
    // An import's key is mostly its abbreviation too.
    if (told.has(first) || !(hasGrown || hasNewWinner)) return false;
    told.add(first);
    return true;
  });
}
