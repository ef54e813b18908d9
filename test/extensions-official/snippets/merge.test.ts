import fc from "fast-check";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toRecords } from "../../../extensions-official/snippets/config/config-records.ts";
import { NEW_CONFIG } from "../../../extensions-official/snippets/config/defaults.ts";
import { toPortable } from "../../../extensions-official/snippets/config/portable-config.ts";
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

test.each([0, 1, 2, 3])("a merge that dies at its write %i undoes no edit", async (failing) => {
  const { a, b, settle } = await pair();
  await b.put("sig", { expand: "from b" });
  await b.editConfig(["settings", "font_size"], 20);
  await b.sync();
  await a.put("new", { expand: "from a" });

  const { write } = a.files;
  let writes = 0;
  a.files.write = (...args) => (writes++ < failing ? write(...args) : Promise.reject(new Error()));
  await expect(a.sync()).rejects.toThrow();
  a.files.write = write;

  expect(textsOf(await settle())).toEqual(["from a", "from b"]);
  expect(a.config().settings).toEqual({ font_size: 20 });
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

const device = fc.nat(2);
const key = fc.constantFrom("one", "two");
const step = fc.oneof(
  fc.record({ device, key, edit: fc.constantFrom("library", "config", "app", "title", "setting") }),
  fc.record({ device, sync: fc.constant(true) }),
  fc.record({ device, to: device, copy: fc.constantFrom("whole", "half", "duplicate", "late") }),
);

function textsOn(library, config) {
  const inApps = (config.app_snippets ?? []).flatMap((app) => app.snippets);
  return [...library, ...(config.snippets ?? []), ...inApps].map(({ expand }) => expand);
}

/** Makes one edit. Gives the text that it knowingly replaced. */
async function edit(one, { edit: kind, key }, text) {
  const inLibrary = (await one.snippets()).find((each) => each.key === key);
  if (kind === "setting") return void (await one.editConfig(["settings", key], text));
  if (kind === "title") return void (inLibrary && (await one.put(key, { label: text })));
  if (kind === "library") return (await one.put(key, { expand: text }), inLibrary?.expand);
  if (kind === "app" && !one.config().app_snippets) {
    await one.editConfig(["app_snippets"], [{ bundle_id: "xterm", snippets: [] }]);
  }
  const path = kind === "app" ? ["app_snippets", 0, "snippets"] : ["snippets"];
  const list = path.reduce((value, name) => value[name], one.config()) ?? [];
  const index = list.findIndex((each) => each.key === key);
  await one.editConfig([...path, index], { key, expand: text });
  return list[index]?.expand;
}

function carry(from, to, how, sent) {
  const name = `${from.id}.tabext-sync`;
  if (from === to || !existsSync(join(from.folder, name))) return;
  const bytes = readFileSync(join(from.folder, name));
  sent[name] ??= bytes;
  const arrival = {
    whole: { [name]: bytes },
    half: { [name]: bytes.subarray(0, bytes.length / 2) },
    duplicate: { [`${from.id} ${readdirSync(from.folder).length}.tabext-sync`]: bytes },
    late: { [name]: sent[name] },
  };
  writeFiles(to.folder, arrival[how]);
}

test("three devices converge and lose no text, however their files travel", async () => {
  const user = testUser();
  let run = 0;
  const steps = fc.array(step, { minLength: 15, maxLength: 45, size: "max" });
  const property = fc.asyncProperty(steps, async (history) => {
    const root = user.folder(`run${run++}`);
    const devices = ["aa", "bb", "cc"].map((id) => createDevice(root, id));
    const [standing, sent] = [new Set(), {}];
    for (const [number, each] of history.entries()) {
      const one = devices[each.device];
      if (each.sync) await one.sync();
      else if (each.copy) carry(one, devices[each.to], each.copy, sent);
      else {
        standing.delete(await edit(one, each, `text ${number}`));
        if (!["title", "setting"].includes(each.edit)) standing.add(`text ${number}`);
      }
    }

    for (let round = 0; round < 2; round++) {
      for (const one of devices) await one.sync();
      for (const one of devices) for (const to of devices) carry(one, to, "whole", sent);
    }
    const stateOf = async (one) => [await one.snippets(), toRecords(toPortable(one.config()))];
    const [first, ...others] = await Promise.all(devices.map(stateOf));
    expect(others).toEqual([first, first]);
    expect(textsOn(first[0], devices[0].config())).toEqual(expect.arrayContaining([...standing]));
    for (const one of devices) expect((await one.sync()).received).toBe(0);
  });
  await fc.assert(property, { seed: 7, numRuns: 20, endOnFailure: true });
});
