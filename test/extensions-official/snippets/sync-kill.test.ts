import { expect, test } from "vitest";
import { testUser } from "../../support/user.ts";
import { createDevice, settle } from "./support/device.ts";

const withSig = (expand) => [{ key: "sig", expand }];
const ADDED = { key: "added", expand: "added" };

/** B's merge of A's changes is killed after this many writes. Then both go on. */
async function outcomeOf(writes, afterwards) {
  const { root } = testUser();
  const a = createDevice(root, "aa", { snippets: withSig("first"), settings: { font_size: 10 } });
  const b = createDevice(root, "bb");
  await settle([a, b]);

  await a.editConfig(["snippets"], [...withSig("second"), ADDED]);
  await a.editConfig(["settings", "font_size"], 20);
  await a.put("own", { expand: "from a" });
  await a.sync();
  a.sendTo(b);
  await b.put("other", { expand: "from b" });
  const wasKilled = await b.syncAndDie(writes);

  await afterwards(a, b);
  await settle([a, b]);
  expect(b.config()).toEqual(a.config());
  const library = (await b.snippets()).map(({ expand }) => expand);
  const notes = [...(await a.notes()), ...(await b.notes())];
  return { wasKilled, state: { config: b.config(), library, notes } };
}

async function atEveryPoint(afterwards) {
  const states = [];
  for (let writes = 0, wasKilled = true; wasKilled; writes++) {
    const outcome = await outcomeOf(writes, afterwards);
    states.push(outcome.state);
    ({ wasKilled } = outcome);
  }
  expect(states.length).toBeGreaterThan(5);
  return states;
}

test("a kill at any point undoes none of the changes that follow, on either device", async () => {
  const states = await atEveryPoint(async (a, b) => {
    await a.editConfig(["snippets", 0, "expand"], "third");
    await a.editConfig(["settings", "font_size"], 30);
    await b.editConfig(["settings", "bar"], "off");
    await b.put("other", { expand: "again from b" });
  });
  for (const state of states) {
    expect(state).toEqual({
      config: { snippets: [...withSig("third"), ADDED], settings: { font_size: 30, bar: "off" } },
      library: ["again from b", "from a"],
      notes: [],
    });
  }
});

test("after a kill, an edit replaces only the text that was in the file", async () => {
  let seen;
  const expected = [];
  const states = await atEveryPoint(async (_a, b) => {
    [{ expand: seen }] = b.config().snippets;
    expected.push(seen === "second" ? ["added", "mine"] : ["added", "mine", "second"]);
    await b.editConfig(["snippets", 0, "expand"], "mine");
  });
  const texts = states.map(({ config }) => config.snippets.map(({ expand }) => expand).sort());
  expect(texts).toEqual(expected);
});

test("a setting that equals the other device's by chance is no proof that its text arrived", async () => {
  const states = await atEveryPoint(async (_a, b) => {
    if (b.config().snippets.length > 1) return;
    await b.editConfig(["settings", "font_size"], 20);
    await b.editConfig(["snippets"], [...withSig("mine"), { ...ADDED, expand: "mine too" }]);
  });
  for (const { config } of states) {
    expect(config.snippets.map(({ expand }) => expand)).toEqual(
      expect.arrayContaining(["second", "added"]),
    );
  }
});
