// Snippets of config.json with one key are told apart by a number, which must outlast a removal.
import type { JsonObject } from "@tabext/sdk";
import { pairEntries } from "../config/config-edits.ts";
import { addressOf, idAt } from "../config/config-records.ts";
import type { Records } from "../library/records.ts";

const repeatOf = (id: string): number => addressOf(id)[2] ?? 0;

function withRepeat(id: string, repeat: number): string {
  const address = addressOf(id);
  if (address[0] === "snippet") address[2] = repeat;
  return idAt(...address);
}

/** By the id that the first of them has. Each list is in the order of its repeats. */
function idsByName(records: Records): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const id of records.keys()) {
    if (addressOf(id)[0] !== "snippet") continue;
    const name = withRepeat(id, 0);
    if (!groups.get(name)?.push(id)) groups.set(name, [id]);
  }
  for (const ids of groups.values()) ids.sort((left, right) => repeatOf(left) - repeatOf(right));
  return groups;
}

/** Nothing if the numbers would be out of order, as when the user has swapped two. */
function knownRepeats(
  own: readonly JsonObject[],
  knownIds: readonly string[],
  known: Records,
): number[] | undefined {
  const candidates = knownIds.flatMap((id) => {
    const value = known.get(id);
    return value ? { value, repeat: repeatOf(id) } : [];
  });
  let unused = (candidates.at(-1)?.repeat ?? -1) + 1;
  const repeats = pairEntries(own, candidates).map((partner) => partner?.repeat ?? unused++);
  const isInOrder = repeats.every((repeat, index) => repeat > (repeats[index - 1] ?? -1));
  return isInOrder ? repeats : undefined;
}

/** Gives each snippet the number under which it is `known`, in place of its position in the file. */
export function withKnownRepeats(
  records: ReadonlyMap<string, JsonObject>,
  known: Records,
): Map<string, JsonObject> {
  const knownIds = idsByName(known);
  const newIds = new Map<string, string>();
  for (const [name, ids] of idsByName(records)) {
    const earlier = knownIds.get(name) ?? [];
    if (earlier.every((id) => id === name)) continue;
    const own = ids.map((id) => records.get(id) ?? {});
    const repeats = knownRepeats(own, earlier, known) ?? [];
    for (const [index, id] of ids.entries())
      newIds.set(id, withRepeat(id, repeats[index] ?? index));
  }
  return new Map([...records].map(([id, record]) => [newIds.get(id) ?? id, record]));
}
