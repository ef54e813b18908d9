import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NEW_CONFIG } from "../../../extensions-official/snippets/config/defaults.ts";
import {
  eraseDeleted,
  eraseExpired,
  moveToDeleted,
} from "../../../extensions-official/snippets/library/recently-deleted.ts";
import { writeFiles } from "../../support/home.ts";
import { testUser } from "../../support/user.ts";
import { createDevice } from "./support/device.ts";

/** Two devices on one folder, which both hold the snippet `sig`. */
async function pair() {
  const user = testUser();
  const folder = user.folder("shared");
  const [a, b] = ["aa", "bb"].map((id) => Object.assign(createDevice(user.root, id), { folder }));
  async function settle() {
    for (const device of [a, b, a, b]) await device.sync();
    expect(await a.snippets()).toEqual(await b.snippets());
    return a.snippets();
  }
  await a.put("sig", { expand: "first", abbreviation: ";s" });
  await settle();
  return { a, b, folder, settle };
}

const textsOf = (snippets) => snippets.map(({ expand }) => expand).sort();

test("edits made one after the other replace each other", async () => {
  const { a, b, settle } = await pair();
  await b.put("sig", { expand: "second" });
  await settle();
  await a.put("sig", { expand: "first" });
  expect(textsOf(await settle())).toEqual(["first"]);
});

test("two texts written apart both stay whole, and only one keeps the abbreviation", async () => {
  const { a, b, settle } = await pair();
  await a.put("sig", { expand: "from a" });
  await b.put("sig", { expand: "from b" });
  const [kept, copy] = await settle();
  expect(textsOf([kept, copy])).toEqual(["from a", "from b"]);
  expect([kept.abbreviation, copy.abbreviation]).toEqual([";s", undefined]);
  expect(copy.label).toBe("sig (conflict)");

  await a.erase(copy.key);
  expect(await settle()).toEqual([kept]);
});

test("changes to different fields of a snippet merge without a copy", async () => {
  const { a, b, settle } = await pair();
  await a.put("sig", { expand: "new text" });
  await b.put("sig", { label: "New title", abbreviation: undefined });
  expect(await settle()).toEqual([
    { id: "sig", key: "sig", label: "New title", expand: "new text" },
  ]);
});

test.each([
  ["erased", (device) => device.erase("sig")],
  ["deleted", (device) => device.put("sig", { deleted_at: new Date().toISOString() })],
])("a text written while another device %s the snippet stays in use", async (_verb, remove) => {
  const { a, b, settle } = await pair();
  await a.put("sig", { expand: "edited" });
  await remove(b);
  expect(await settle()).toEqual([{ id: "sig", key: "sig", abbreviation: ";s", expand: "edited" }]);
});

test("an old file that turns up again brings back nothing", async () => {
  const { a, folder, settle } = await pair();
  const old = readFileSync(join(folder, "aa.tabext-sync"));
  await a.erase("sig");
  await settle();
  writeFiles(folder, { "aa.tabext-sync": old, "aa (conflicted copy).tabext-sync": old });
  expect(await settle()).toEqual([]);
});

test("a device writes only its own file, and only when something has changed", async () => {
  const { a, folder } = await pair();
  const written = [];
  const { write } = a.files;
  a.files.write = (path, content) => (written.push(path), write(path, content));
  await a.sync();
  expect(written).toEqual([]);
  await a.put("sig", { expand: "second" });
  await a.sync();
  expect(written.filter((path) => path.startsWith(folder))).toEqual([`${folder}/aa.tabext-sync`]);
});

test("a new device takes the others' config in place of its own examples", async () => {
  const user = testUser();
  const mine = { trigger: "::", snippets: [{ key: "sig", expand: "mine" }] };
  const [old, fresh] = [
    createDevice(user.root, "aa", mine),
    createDevice(user.root, "bb", NEW_CONFIG),
  ];
  for (const device of [old, fresh, old]) await device.sync(user.folder("shared"));
  expect(old.config()).toEqual(mine);
  expect(fresh.config()).toMatchObject(mine);
});

test("a snippet that two devices take out of config.json is kept once, with its app", async () => {
  const { a, b, settle } = await pair();
  const group = { bundle_id: "xterm", app_name: "XTerm", snippets: [{ key: "ls", expand: "ls" }] };
  await a.editConfig(["app_snippets"], [group]);
  await settle();
  for (const device of [a, b]) await device.editConfig(["app_snippets"], []);
  const [kept, ...others] = await settle();
  expect(kept).toMatchObject({ key: "ls", apps: ["xterm", "XTerm"] });
  expect([kept.deleted_at, others]).toEqual([expect.any(String), [expect.anything()]]);

  await b.erase("ls");
  expect(await settle()).toEqual(others);
});

test("a snippet of config.json that only gets another key is not deleted", async () => {
  const { a, settle } = await pair();
  await a.editConfig(["snippets"], [{ key: "old", expand: "text" }]);
  await settle();
  await a.editConfig(["snippets", 0, "key"], "new");
  expect(textsOf(await settle())).toEqual(["first"]);
});

test("of two snippets with one key, the one that is taken out is kept", async () => {
  const { a, settle } = await pair();
  const twins = ["gone", "stays"].map((expand) => ({ key: "twin", expand }));
  await a.editConfig(["snippets"], twins);
  await settle();
  await a.editConfig(["snippets"], twins.slice(1));
  expect(textsOf(await settle())).toEqual(["first", "gone"]);
});

test("a snippet that leaves config.json again spares its restored and edited copy", async () => {
  const { a, settle } = await pair();
  async function addAndRemove() {
    await a.editConfig(["snippets"], [{ key: "note", expand: "original" }]);
    await settle();
    await a.editConfig(["snippets"], []);
    return settle();
  }
  await addAndRemove();
  await a.put("note", { expand: "edited", deleted_at: undefined });
  const snippets = await addAndRemove();
  expect(textsOf(snippets)).toEqual(["edited", "first", "original"]);
  expect(textsOf(snippets.filter((each) => each.deleted_at))).toEqual(["original"]);
});

test("the examples of a device that found the folder empty replace nothing", async () => {
  const user = testUser();
  const sig = { key: "sig", expand: "mine" };
  const old = createDevice(user.root, "aa", { trigger: "::", snippets: [sig] });
  const fresh = createDevice(user.root, "bb", NEW_CONFIG);
  for (const device of [old, fresh]) await device.sync();
  for (const device of [old, fresh]) await device.sync(fresh.folder);
  for (const { trigger, snippets } of [old.config(), fresh.config()]) {
    expect([trigger, snippets.find(({ key }) => key === "sig")]).toEqual(["::", sig]);
  }
});

test.each([
  ["half copied", "aa.tabext-sync"],
  ["only a placeholder", ".aa.tabext-sync.icloud"],
])("a new device keeps its examples to itself while the other's file is %s", async (_, name) => {
  const user = testUser();
  const mine = { trigger: "::", snippets: [{ key: "sig", expand: "mine" }] };
  const old = createDevice(user.root, "aa", mine);
  const fresh = createDevice(user.root, "bb", NEW_CONFIG);
  await old.sync();
  const whole = readFileSync(join(old.folder, "aa.tabext-sync"));
  writeFiles(fresh.folder, { [name]: whole.subarray(0, whole.length / 2) });
  expect((await fresh.sync()).warnings).toEqual([expect.stringMatching(/^aa.tabext-sync is/)]);

  for (const device of [old, fresh]) await device.sync(fresh.folder);
  expect(old.config()).toEqual(mine);
  expect(fresh.config()).toMatchObject(mine);
});

test("a category's name, colour and deletion reach the other device", async () => {
  const { a, b, settle } = await pair();
  const change = (device, fields) =>
    device.library.update((library) => ({
      ...library,
      categories: [{ ...library.categories[0], ...fields }],
    }));
  async function expectOnBoth(categories) {
    await settle();
    for (const { library } of [a, b]) expect((await library.read()).categories).toEqual(categories);
  }
  await change(a, { id: "work", name: "Work", color: "#3b82f6" });
  await a.put("sig", { category: "work" });
  await settle();

  await change(a, { name: "Office" });
  await change(b, { color: "#ef4444" });
  const merged = { id: "work", name: "Office", color: "#ef4444" };
  await expectOnBoth([merged]);

  const [ids, now] = [new Set(["work"]), new Date()];
  await b.library.update((library) => moveToDeleted(library, ids, now));
  await expectOnBoth([{ ...merged, deleted_at: now.toISOString() }]);
  expect(await a.snippets()).toMatchObject([{ deleted_at: now.toISOString() }]);

  await a.library.update((library) => eraseDeleted(library, ids));
  await expectOnBoth([]);
  expect(await b.snippets()).toEqual([]);
});

test("apps that two devices add apart all stay excluded, and one that is taken out goes", async () => {
  const { a, b, settle } = await pair();
  const exclude = (device, apps) => device.editConfig(["settings", "excluded_apps"], apps);
  await exclude(a, ["Old", "Kept"]);
  await settle();
  await exclude(a, ["Old", "Kept", "Bitwarden"]);
  await exclude(b, ["Kept", "Steam"]);
  await a.sync();
  await settle();
  for (const device of [a, b]) {
    expect(device.config().settings.excluded_apps.sort()).toEqual(["Bitwarden", "Kept", "Steam"]);
    expect(await device.notes()).toEqual([]);
  }
});

test("a device is told when its value is replaced unseen, and only then", async () => {
  const { a, b, settle } = await pair();
  const setSize = (device, size) => device.editConfig(["settings", "font_size"], size);
  for (const [device, size] of [
    [a, 10],
    [b, 11],
    [a, undefined],
    [b, 12],
  ]) {
    await setSize(device, size);
    await device.put("sig", { label: `Title ${size}` });
    await settle();
  }
  expect([await a.notes(), await b.notes()]).toEqual([[], []]);

  for (const [device, size] of [
    [a, 20],
    [b, 30],
  ]) {
    await setSize(device, size);
    await device.put("sig", { label: `Title ${size}` });
  }
  await settle();
  const [loser, winner] = a.config().settings.font_size === 30 ? [a, b] : [b, a];
  expect(await winner.notes()).toEqual([]);
  expect((await loser.notes()).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^The setting font_size was \d0 here, and is now \d0/),
    expect.stringMatching(/^The label of the snippet “sig” was “Title \d0” here/),
  ]);
});

test.each([-60, 400])("a deletion by a clock that is %i days off is kept for 30", async (skew) => {
  const { a, b, settle } = await pair();
  const inDays = (days) => new Date(Date.now() + days * 86_400_000);
  await b.library.update((library) => moveToDeleted(library, new Set(["sig"]), inDays(skew)));
  await settle();
  const library = await a.library.read();
  expect(eraseExpired(library, inDays(29.9)).snippets).toHaveLength(1);
  expect(eraseExpired(library, inDays(30.1)).snippets).toEqual([]);
});

test("of two snippets with one key, one is edited while the other is taken out", async () => {
  const { a, b, settle } = await pair();
  const [mail, slack] = ["Mail", "Slack"].map((app) => ({ key: "sig", expand: app, apps: [app] }));
  await a.editConfig(["snippets"], [mail, slack]);
  await settle();
  await a.editConfig(["snippets"], [slack]);
  await b.editConfig(["snippets", 1, "expand"], "Slack, edited");
  await settle();
  for (const device of [a, b]) {
    expect(device.config().snippets).toEqual([{ ...slack, expand: "Slack, edited" }]);
  }
});

test("namesakes keep the order that a device gives them", async () => {
  const { a, b, settle } = await pair();
  await a.import(["One", "Two", "Three"].map((expand) => ({ key: "addr", expand })));
  await settle();
  await b.library.update((library) => ({ ...library, snippets: library.snippets.toReversed() }));
  await settle();
  for (const { library } of [a, b]) {
    const namesakes = (await library.read()).snippets.filter(({ key }) => key === "addr");
    expect(namesakes.map(({ expand }) => expand)).toEqual(["Three", "Two", "One"]);
  }
});

test("a snippet that leaves a category while another device deletes that stays", async () => {
  const { a, b, settle } = await pair();
  await a.import([{ key: "saved", expand: "text", category: "Old" }]);
  await settle();
  const ids = new Set((await a.library.read()).categories.map(({ id }) => id));
  await a.library.update((library) => moveToDeleted(library, ids, new Date()));
  await b.put("saved", { category: undefined });
  expect((await settle()).filter((each) => each.deleted_at)).toEqual([]);
});

test("a secret stays when the setting around it is taken out elsewhere", async () => {
  const { a, b, settle } = await pair();
  await a.editConfig(["settings"], { ai: { api_key: "mine", model: "m" } });
  await settle();
  expect(b.config().settings).toEqual({ ai: { model: "m" } });
  await b.editConfig(["settings", "ai"], undefined);
  await settle();
  expect([a.config().settings, b.config().settings]).toEqual([{ ai: { api_key: "mine" } }, {}]);
});
