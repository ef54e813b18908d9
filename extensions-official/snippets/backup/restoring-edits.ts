import type { ConfigEdit, ConfigPath, Json } from "@tabext/sdk";
import { NAMED_LISTS, pairEntries } from "../config/config-edits.ts";
import {
  type CollectionText,
  commentsIn,
  joinList,
  listOf,
  membersOf,
  type Written,
  type WrittenEntry,
} from "../config/written.ts";
import { isList, isObject, isSame } from "../storage/json.ts";

type List = CollectionText<WrittenEntry>;
type Partners = readonly (WrittenEntry | undefined)[];

const NOTHING: Written = { value: undefined, text: undefined };

const hasComments = (written?: Written): boolean => commentsIn(written?.text).length > 0;
const around = (entry?: WrittenEntry): string[] => (entry ? [...entry.above, ...entry.beside] : []);

/**
 * Makes the filter that leaves out of the file's comments those that the backup has too, since it
 * puts them back in their place. `own` are the backup's comments on the same entry.
 */
function newCommentFilter(
  saved: List,
  pairs: readonly (readonly [present: string[], saved: string[]])[],
): (comments: readonly string[], own?: readonly string[]) => string[] {
  const moved = new Map<string, number>();
  const count = (comment: string, change: number): void =>
    void moved.set(comment, (moved.get(comment) ?? 0) + change);
  for (const comment of [...saved.entries.flatMap(around), ...saved.tail]) count(comment, 1);
  for (const [present, own] of pairs) {
    for (const comment of own) if (present.includes(comment)) count(comment, -1);
  }
  return (comments, own = []) =>
    comments.filter((comment) => {
      if (own.includes(comment)) return false;
      const isNew = (moved.get(comment) ?? 0) <= 0;
      if (!isNew) count(comment, -1);
      return isNew;
    });
}

/** The comments around entries that go, by the next entry that stays. */
function strandedComments(present: List, staying: Partners): Map<WrittenEntry | "tail", string[]> {
  const stays = new Set(staying);
  const stranded = new Map<WrittenEntry | "tail", string[]>();
  const comments: string[] = [];
  for (const entry of present.entries) {
    if (!stays.has(entry)) comments.push(...around(entry));
    else if (comments.length > 0) stranded.set(entry, comments.splice(0));
  }
  return stranded.set("tail", comments);
}

/** The list in the wanted order, with the comments of both. An entry may not be as wanted yet. */
function arranged(present: List, saved: List, wanted: readonly Json[], inBackup: Partners): List {
  const inFile = pairEntries(wanted, present.entries);
  const stranded = strandedComments(present, inFile);
  const onlyNew = newCommentFilter(saved, [
    ...inFile.map((entry, index) => [around(entry), around(inBackup[index])] as const),
    [[...present.tail], [...saved.tail]],
  ]);
  const indent = present.indent ?? saved.indent;

  const entries = wanted.map((value, index): WrittenEntry => {
    const [now, then] = [inFile[index], inBackup[index]];
    const base = [now, then].find(hasComments) ?? now ?? then;
    const inherited = onlyNew((now && stranded.get(now)) ?? []);
    return {
      value: base ? base.value : value,
      text: base?.text ?? JSON.stringify(value, undefined, indent ?? "  "),
      above: [...inherited, ...(then?.above ?? []), ...onlyNew(now?.above ?? [], around(then))],
      beside: [...(then?.beside ?? []), ...onlyNew(now?.beside ?? [], around(then))],
      followsEmptyLine: (now ?? then)?.followsEmptyLine ?? false,
    };
  });
  const inherited = onlyNew(stranded.get("tail") ?? []);
  const tail = [...inherited, ...saved.tail, ...onlyNew(present.tail, saved.tail)];
  return { ...present, entries, tail, indent };
}

/** Comments that only stand in another order or place around their entry are no reason to write. */
function readsAlike(left: List, right: List): boolean {
  const essenceOf = ({ entries, tail }: List): Json => [
    entries.map((entry) => [entry.text, around(entry).sort()]),
    tail.toSorted(),
  ];
  return isSame(essenceOf(left), essenceOf(right));
}

function listEdits(
  path: ConfigPath,
  present: Written,
  saved: Written,
  wanted: readonly Json[],
): ConfigEdit[] {
  const [presentList, savedList] = [listOf(present), listOf(saved)];
  const inBackup = pairEntries(wanted, savedList.entries);
  const list = arranged(presentList, savedList, wanted, inBackup);
  const inEntries = list.entries.flatMap((entry, index) =>
    restoringEdits([...path, index], entry, inBackup[index] ?? NOTHING, wanted[index]),
  );
  const isArranged = isList(present.value) && readsAlike(presentList, list);
  return isArranged ? inEntries : [{ path, text: joinList(list) }, ...inEntries];
}

/**
 * The edits that make a value of the file exactly `wanted`, in its order too. The file's comments
 * stay, and those of `saved`, which is the value as the backup has it written, come back.
 */
export function restoringEdits(
  path: ConfigPath,
  present: Written,
  saved: Written,
  wanted: Json | undefined,
): ConfigEdit[] {
  const isAsWanted = isSame(present.value, wanted);
  if (isAsWanted && (saved.text === present.text || !hasComments(saved))) return [];
  if (isObject(present.value) && isObject(wanted) && present.text?.startsWith("{")) {
    const [inFile, inBackup] = [membersOf(present), membersOf(saved)];
    const asWanted = membersOf({ value: wanted, text: undefined });
    return Object.keys({ ...present.value, ...wanted }).flatMap((name) =>
      restoringEdits([...path, name], inFile(name), inBackup(name), asWanted(name).value),
    );
  }
  if (isList(wanted) && (NAMED_LISTS.has(path.at(-1)) || hasComments(present))) {
    return listEdits(path, present, saved, wanted);
  }
  return isAsWanted ? [] : [{ path, value: wanted }];
}
