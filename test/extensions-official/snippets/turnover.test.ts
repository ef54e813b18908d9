import fc from "fast-check";
import { expect, test } from "vitest";
import { libraryEntries } from "../../../extensions-official/snippets/editor/entries.ts";
import { JsonFormatter } from "../../../extensions-official/snippets/storage/format-json.ts";

test("entries that follow a library's changes equal those that are made afresh", () => {
  const pool = Array.from({ length: 12 }, (_, number) => ({
    id: `id${number}`,
    key: `k${number % 5}`,
    expand: "",
    category: "work",
  }));
  const library = fc.record({
    snippets: fc.oneof(fc.subarray(pool), fc.shuffledSubarray(pool)),
    categories: fc.subarray([{ id: "work", name: "Work", color: "#000000" }]),
  });
  const property = fc.property(library, library, (before, after) => {
    expect(libraryEntries(after, libraryEntries(before))).toEqual(libraryEntries(after));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a long list is written rightly after an edit, an addition and a removal", async () => {
  const formatter = new JsonFormatter();
  const first = Array.from({ length: 10_000 }, (_, id) => ({ id }));
  const edited = first.with(7000, { id: -1 });
  for (const list of [first, edited, [...edited, { id: -2 }], edited.slice(1)]) {
    const text = new TextDecoder().decode(await formatter.format({ list }));
    expect(JSON.stringify(JSON.parse(text))).toBe(JSON.stringify({ list }));
  }
});
