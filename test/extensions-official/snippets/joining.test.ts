import { statSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { NEW_CONFIG } from "../../../extensions-official/snippets/config/defaults.ts";
import { isLive, withEntry } from "../../../extensions-official/snippets/library/library.ts";
import { moveToDeleted } from "../../../extensions-official/snippets/library/recently-deleted.ts";
import { putBack } from "../../../extensions-official/snippets/sync/put-back.ts";
import { testUser } from "../../support/user.ts";
import { createDevice, settle } from "./support/device.ts";

const CSV = [
  { key: "offer", expand: "Our offer", category: "Sales" },
  { key: "sorry", expand: "We are sorry", category: "Support" },
];

afterEach(() => vi.useRealTimers());

async function changeCategory(device, name, change) {
  await device.library.update((library) =>
    change(
      library,
      library.categories.find((each) => each.name === name),
    ),
  );
}
const deleteCategory = (device, name) =>
  changeCategory(device, name, (library, { id }) =>
    moveToDeleted(library, new Set([id]), new Date()),
  );
const renameCategory = (device, from, name) =>
  changeCategory(device, from, (library, category) => ({
    ...library,
    categories: withEntry(library.categories, { ...category, name }),
  }));

/** The keys of the snippets that are in use, by their category's name. */
async function shelves(device) {
  const [{ categories }, snippets] = [await device.library.read(), await device.snippets()];
  const keysIn = (id) =>
    snippets.filter((each) => isLive(each) && each.category === id).map(({ key }) => key);
  return categories
    .filter(isLive)
    .map(({ id, name }) => `${name}: ${keysIn(id).join(" ")}`)
    .sort();
}

const messages = async (device) => (await device.notes()).map(({ message }) => message);

describe.each([
  ["with the other's file at hand", true],
  ["before the other's file has arrived", false],
])("a device that joins %s", (_when, seesFile) => {
  function devices(configOfA, configOfB) {
    const { root } = testUser();
    const [a, b] = [createDevice(root, "aa", configOfA), createDevice(root, "bb", configOfB)];
    /** Gives the outcome of the first merge in which B has A's file. */
    async function joinB() {
      vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
      if (!seesFile) await b.sync();
      a.sendTo(b);
      const outcome = await b.sync();
      await settle([b, a]);
      return outcome;
    }
    return { a, b, joinB };
  }

  test.each(["aa", "bb"])(
    "deletes nothing, though %s has deleted a shared category",
    async (id) => {
      const { a, b, joinB } = devices();
      for (const device of [a, b]) await device.import(CSV);
      await a.sync();
      await deleteCategory(id === "aa" ? a : b, "Sales");
      await a.sync();
      await joinB();
      for (const device of [a, b])
        expect(await shelves(device)).toEqual(["Sales: offer", "Support: sorry"]);

      await deleteCategory(b, "Sales");
      await settle([b, a]);
      expect(await shelves(a)).toEqual(["Support: sorry"]);
    },
  );

  test("keeps its own categories, whatever became of the other's of their names", async () => {
    const { a, b, joinB } = devices();
    const inCategories = (owner) =>
      ["Misc", "Proj"].map((category) => ({ key: owner + category, expand: owner, category }));
    await a.import(inCategories("a"));
    await a.sync();
    await renameCategory(a, "Misc", "Other");
    await deleteCategory(a, "Proj");
    await a.sync();
    await b.import([...inCategories("b"), { key: "bOther", expand: "b", category: "other" }]);
    expect((await joinB()).notes).toEqual([]);
    expect(await shelves(a)).toEqual(await shelves(b));
    const found = (await shelves(a)).map((line) => line.replace("other", "Other"));
    expect(found.sort()).toEqual(["Misc: bMisc", "Other: aMisc bOther", "Proj: bProj"]);
  });

  test("is not told of the others' old conflicts", async () => {
    const { a, joinB } = devices();
    const c = createDevice(testUser().root, "cc");
    await a.put("sig", { expand: "first" });
    await settle([a, c]);
    for (const device of [a, c]) await device.put("sig", { expand: `from ${device.id}` });
    await settle([a, c]);
    expect(await joinB()).toMatchObject({ received: 2, conflicts: 0 });
  });

  test("takes the folder's settings, merges lists, and can put its own value back", async () => {
    const { a, b, joinB } = devices(
      { trigger: "::", settings: { excluded_apps: ["Bitwarden"], hotkeys: { palette: "ctrl p" } } },
      {
        trigger: "//",
        settings: { Excluded_Apps: ["Steam"], hotkeys: { palette: "f2", bar: "f3" } },
      },
    );
    await a.sync();
    const { notes } = await joinB();
    const [apps, hotkeys] = [["Bitwarden", "Steam"], { palette: "ctrl p", bar: "f3" }];
    expect(a.config()).toEqual({ trigger: "::", settings: { excluded_apps: apps, hotkeys } });
    expect(b.config()).toEqual({ trigger: "::", settings: { Excluded_Apps: apps, hotkeys } });
    expect(notes).toEqual([
      "The setting trigger was “//” here, and is now “::”, as on another device.",
      "“palette” in the setting hotkeys was “f2” here, and is now “ctrl p”, as on another device.",
    ]);
    expect([await messages(a), await messages(b)]).toEqual([[], notes]);

    await putBack(
      b.context,
      (await b.notes()).map(({ id }) => id),
    );
    await settle([b, a]);
    expect(a.config()).toMatchObject({ trigger: "//", settings: { hotkeys: { palette: "f2" } } });
    expect([await messages(a), await messages(b)]).toEqual([[], []]);
  });

  test("may set what stood at its default, which the other can take back", async () => {
    const { a, b, joinB } = devices({}, { settings: { bar: "off" } });
    await a.sync();
    await joinB();
    const [note] = await a.notes();
    expect(note.message).toMatch(/^The setting bar was not set here, and is now “off”/);
    await putBack(a.context, [note.id]);
    await settle([a, b]);
    expect(b.config().settings).toEqual({});
  });

  test("agrees on what a name means that both have, and both are told", async () => {
    const { a, b, joinB } = devices();
    await a.import([{ key: "!addr", abbreviation: "!addr", expand: "Harbour Road" }]);
    await b.import([{ key: "!addr", abbreviation: "!addr", expand: "Mill Lane" }]);
    await a.sync();
    await joinB();
    for (const device of [a, b]) {
      const { snippets } = await device.library.read();
      expect(snippets.map(({ expand }) => expand)).toEqual(["Harbour Road", "Mill Lane"]);
      expect(await messages(device)).toEqual([
        "2 snippets now have the abbreviation “!addr”: “Harbour Road”, “Mill Lane”. Typing it asks which you mean.",
      ]);
    }
  });

  test("leaves the other's abbreviation alone, and can put its own back", async () => {
    const { a, b, joinB } = devices();
    await a.put("sig", { expand: "text", abbreviation: ";a" });
    await b.put("sig", { expand: "text", abbreviation: ";b" });
    await a.sync();
    await joinB();
    expect(await b.snippets()).toMatchObject([{ abbreviation: ";a" }]);
    const [note] = await b.notes();
    await putBack(b.context, [note.id]);
    await settle([b, a]);
    expect(await a.snippets()).toMatchObject([{ abbreviation: ";b" }]);
  });

  test("is told of an abbreviation that its conflict copy lacks, and of new limits", async () => {
    const { a, b, joinB } = devices();
    await a.put("sig", { expand: "of a" });
    await a.put("same", { apps: ["Mail"] });
    await b.put("sig", { expand: "of b", abbreviation: "!s" });
    await b.put("same", {});
    await a.sync();
    expect((await joinB()).notes.sort()).toEqual([
      expect.stringMatching(
        /^The abbreviation of the snippet “sig” was “!s” here, and is now not set/,
      ),
      expect.stringMatching(/^The apps of the snippet “same” was not set here/),
    ]);
  });

  test("adds no second copy of records that are equal", async () => {
    const { a, b, joinB } = devices();
    const many = Array.from({ length: 200 }, (_, n) => ({
      key: `k${n}`,
      expand: "x".repeat(300) + n,
    }));
    for (const device of [a, b]) await device.import(many);
    await a.sync();
    const sizeOf = ({ folder, id }) => statSync(join(folder, `${id}.tabext-sync`)).size;
    const alone = sizeOf(a);
    await joinB();
    // What was published and then dropped leaves its name behind.
    expect(sizeOf(b)).toBeLessThanOrEqual(seesFile ? alone : alone * 1.15);
  });
});

test("an edit before the other's file arrives lays nothing open to old deletions", async () => {
  const { root } = testUser();
  const [a, b] = ["aa", "bb"].map((id) =>
    createDevice(root, id, { settings: { excluded_apps: ["Bitwarden"] } }),
  );
  for (const device of [a, b]) {
    await device.import(CSV);
    await device.sync();
  }
  await a.editConfig(["settings", "excluded_apps"], []);
  await deleteCategory(a, "Sales");
  await b.editConfig(["settings", "excluded_apps"], ["Bitwarden", "Steam"]);
  await renameCategory(b, "Sales", "Deals");
  await b.put("offer", { label: "Offer" });
  await b.sync();
  await settle([a, b]);
  expect(a.config().settings.excluded_apps.sort()).toEqual(["Bitwarden", "Steam"]);
  expect(await shelves(a)).toEqual(["Deals: offer", "Support: sorry"]);
});

test("the folder's trigger stands even where it is the first start's", async () => {
  const { root } = testUser();
  const sig = { key: "sig", expand: "mine" };
  const a = createDevice(root, "aa", NEW_CONFIG);
  const b = createDevice(root, "bb", { trigger: "//", snippets: [sig] });
  await settle([a, b]);
  for (const device of [a, b]) {
    expect(device.config().trigger).toBe(";;");
    expect(device.config().snippets.filter(({ key }) => key.startsWith("sig"))).toEqual([sig]);
  }
});

test("the folder's settings stand against a device whose clock is behind", async () => {
  const { root } = testUser();
  const a = createDevice(root, "aa", { snippets: [{ key: "sig", expand: "of a" }] });
  const b = createDevice(root, "bb", { snippets: [{ key: "sig", expand: "of b" }] });
  await settle([a]);
  a.sendTo(b);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.UTC(2001, 0) });
  expect((await b.sync()).conflicts).toBe(1);
  expect(b.config().snippets.map(({ expand }) => expand)).toEqual(["of a", "of b"]);
});
