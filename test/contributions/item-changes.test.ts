import fc from "fast-check";
import { expect, test } from "vitest";
import { ItemList } from "../../host/contributions/sources/item-list.ts";
import { testUser } from "../support/user.ts";

const info = { id: "a/b", extension: "a", title: "B", category: "b" };
const itemsIn = (list) => list.index.entries.map(({ item }) => item);

function listOf(items) {
  const list = new ItemList(info);
  list.add(items, []);
  return list;
}

test("a changed list has the items, abbreviations and faults of one that was sent whole", () => {
  const key = fc.constantFrom("a", "b", "c", "d");
  const items = fc.array(
    fc.record({ key, text: fc.string(), abbreviation: fc.string() }, { requiredKeys: ["key"] }),
  );
  const summary = (list) => ({
    items: itemsIn(list).toSorted((left, right) => left.key.localeCompare(right.key)),
    abbreviations: list.index.withAbbreviation.length,
    faults: list.faults,
  });
  const property = fc.property(items, fc.array(key), items, (before, keys, others) => {
    const added = others.filter((item) => keys.includes(item.key));
    const whole = [...before.filter((item) => !keys.includes(item.key)), ...added];
    expect(summary(listOf(before).withChange(keys, added, []))).toEqual(summary(listOf(whole)));
  });
  fc.assert(property, { seed: 1 });
});

test("what a change removes no longer counts towards the limits, and a refused one does nothing", () => {
  const large = (key) => ({ key, text: "x".repeat(110_000_000) });
  const list = listOf([large("a")]).withChange(["a"], [large("b")], []);
  expect(() => list.withChange([], [large("c")], [])).toThrow("200 million characters");
  expect(itemsIn(list.withChange(["b"], [large("c")], [])).map(({ key }) => key)).toEqual(["c"]);
});

test("of many bad items the first are named and all are counted", () => {
  const list = listOf(Array(500).fill(0));
  expect([list.faults[0], list.faults.length]).toEqual(["500 items are left out.", 101]);
  expect(() => list.add(Array(999_501).fill(0), [])).toThrow("1000000 items");
});

test("an item keeps its way to be inserted, and a faulty one costs only the field", () => {
  const list = listOf([
    { key: "good", text: "a", insert: "type", keyDelay: 200 },
    { key: "odd", text: "b", insert: true, keyDelay: 201 },
  ]);
  expect(itemsIn(list)).toEqual([
    { key: "good", text: "a", insert: "type", keyDelay: 200 },
    { key: "odd", text: "b" },
  ]);
  expect(list.faults).toEqual([
    expect.stringMatching(/"odd" has a field that is ignored: .*insert/),
    expect.stringMatching(/"odd" has a field that is ignored: .*keyDelay/),
  ]);
  expect(list.withChange(["odd"], [], []).faults).toEqual([]);
});

test("a change waits for the list before it, and takes the place of what it removes", async () => {
  const user = testUser();
  const folder = user.folder("Long", {
    "Config.yaml": "name: Long\nmain: main.ts\nsources: [{ id: long, title: Long, scope: long }]",
    "main.ts": `import { defineExtension } from "@tabext/sdk";
      export default defineExtension(async ({ sources }) => {
        const source = sources.register("long", {});
        const items = Array.from({ length: 2500 }, (_, number) => ({ key: "k" + number, text: "old" }));
        void source.setItems(items);
        await source.changeItems(["k1", "k2"], [{ key: "new", text: "new" }]);
      });`,
  });
  await user.output(["install", folder, "--yes"]);
  const listed = await user.json(["complete", "@long ", "--limit", "3"]);
  expect(listed.map(({ key }) => key)).toEqual(["k0", "new", "k3"]);
});
