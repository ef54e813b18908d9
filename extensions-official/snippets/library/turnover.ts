/** What went from a list, and what came. */
export interface Turnover<Value> {
  removed: ReadonlySet<Value>;
  added: readonly Value[];
}

/** Compares by identity, which suits the library: an edit makes a new object of what it changes. */
export function turnover<Value>(
  before: readonly Value[],
  after: readonly Value[],
): Turnover<Value> {
  // Most edits leave both ends of a long list alone, and skipping those needs no set.
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

  const removed = new Set(before.slice(head, before.length - tail));
  const added: Value[] = [];
  for (const value of after.slice(head, after.length - tail)) {
    if (!removed.delete(value)) added.push(value);
  }
  return { removed, added };
}
