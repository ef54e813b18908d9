import {
  chmodSync,
  copyFileSync,
  linkSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../../support/home.ts";
import { testUser } from "../../support/user.ts";
import { DATA, LIBRARY, libraryOf, readHome, withLibrary } from "./support/library.ts";
import SYNCED_IN_FORMAT_1 from "./support/synced-in-format-1.json" with { type: "json" };

const config = (expand) => `{
  // My snippets
  "settings": { "font_size": 20, "api_token": "hunter2" },
  "snippets": [{ "key": "file", "expand": "${expand}" } /* the last */]
}`;

async function syncedPair() {
  const a = testUser({
    "config.json": config("one"),
    ...withLibrary([{ key: "own", expand: "two" }]),
  });
  const b = testUser();
  const folder = join(a.root, "Dropbox", "Tabext");
  await a.output(["sync", folder]);
  expect(await b.output(["sync", folder])).toContain("1 other device: 3 changes received");
  return { a, b, folder };
}

test("snippets and settings reach a second home, and secrets do not", async () => {
  const { b, folder } = await syncedPair();
  expect(await b.output(["expand", ";;file ;;own"])).toBe("one two");
  expect(JSON.parse(readHome(b, "config.json")).settings).toEqual({ font_size: 20 });
  const shared = readdirSync(folder).map((name) => readFileSync(join(folder, name), "latin1"));
  expect(shared).toHaveLength(2);
  expect(shared.join()).not.toContain("hunter2");
});

test("edits to one snippet of config.json both survive, beside its comments", async () => {
  const { a, b } = await syncedPair();
  a.write({ "config.json": config("from a") });
  b.write({ "config.json": readHome(b, "config.json").replace('"one"', '"from b"') });
  await a.output(["sync"]);
  expect((await b.run(["sync"])).stderr).toContain("1 snippet was changed on two devices");
  await a.output(["sync"]);
  for (const user of [a, b]) {
    const items = await user.json(["complete", "@user file"]);
    expect(items.map(({ text }) => text).sort()).toEqual(["from a", "from b"]);
  }
  expect(readHome(a, "config.json")).toMatch(/My snippets.*hunter2.*the last/s);
});

test("a broken or missing config.json deletes nothing on other devices", async () => {
  const { a, b } = await syncedPair();
  b.write({ "config.json": '{"snippets": [' });
  const broken = await b.run(["sync"]);
  expect(broken).toMatchObject({ code: 1, stderr: expect.stringContaining("Mend it first") });
  rmSync(join(b.home, "config.json"));
  await b.output(["sync"]);
  await a.output(["sync"]);
  expect(readHome(a, "config.json")).toBe(config("one"));
  expect(await b.output(["expand", ";;file"])).toBe("one");
});

test("snippets that a new config.json lacks are in Recently Deleted on both devices", async () => {
  const { a, b } = await syncedPair();
  a.write({ "config.json": { settings: { font_size: 12 } } });
  for (const user of [a, b]) {
    await user.output(["sync"]);
    const deleted = libraryOf(user).snippets.filter((snippet) => snippet.deleted_at);
    expect(deleted).toMatchObject([{ key: "file", expand: "one" }]);
  }
});

test.each([
  [{ snippets: { key: "file", expand: "one" } }, '"snippets" must be a list'],
  [{ app_snippets: { bundle_id: "xterm" } }, '"app_snippets" must be a list'],
  [{ app_snippets: [{ bundle_id: "xterm", snippets: {} }] }, `an app's "snippets" must be a list`],
  [{ settings: [] }, '"settings" must be an object'],
])("sync waits while config.json is %j", async (misshapen, cause) => {
  const { a, b } = await syncedPair();
  b.write({ "config.json": misshapen });
  expect(await b.run(["sync"])).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
  await a.output(["sync"]);
  expect(readHome(a, "config.json")).toBe(config("one"));
  expect(JSON.parse(readHome(b, "config.json"))).toEqual(misshapen);
});

test("files that cannot be merged are named, and a missing folder is not made again", async () => {
  const { a, folder } = await syncedPair();
  writeFiles(folder, { "01.tabext-sync": "tabext-sy", "02.tabext-sync": "tabext-sync 3 x\n" });
  const { code, stderr } = await a.run(["sync"]);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/01.* is incomplete.*02.* newer/s)]);
  renameSync(folder, `${folder}-unmounted`);
  expect(await a.run(["sync"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("is missing"),
  });
});

test("a running host merges by itself, in both directions", async () => {
  const { a, b } = await syncedPair();
  await Promise.all([a.start(), b.start()]);
  a.write({ "config.json": config("changed on a") });
  await expect.poll(() => readHome(b, "config.json")).toContain("changed on a");
  b.write({ "config.json": readHome(b, "config.json").replace("on a", "on b") });
  await expect.poll(() => readHome(a, "config.json")).toBe(config("changed on b"));
});

/** A's folder is another one, so that a test can carry its file to B by hand. */
async function pairApart() {
  const [a, b] = [testUser({ "config.json": config("one") }), testUser()];
  const [ofA, ofB] = [a.folder("shared"), b.folder("shared")];
  await a.output(["sync", ofA]);
  const [name] = readdirSync(ofA);
  return { a, b, ofB, name, sent: join(ofA, name) };
}

test("a running host finds a file of which the system sends no event", async () => {
  const { a, b, ofB, name, sent } = await pairApart();
  // As on a network mount, what is written through another name raises no event in the folder.
  const elsewhere = join(b.root, name);
  copyFileSync(sent, elsewhere);
  linkSync(elsewhere, join(ofB, name));
  await b.output(["sync", ofB]);
  const lastSync = () => JSON.parse(readHome(b, `${DATA}/preferences.json`)).synced_at;
  const before = lastSync();
  await b.start();
  await expect.poll(lastSync).not.toBe(before);

  a.write({ "config.json": config("unannounced") });
  await a.output(["sync"]);
  writeFileSync(elsewhere, readFileSync(sent));
  await expect.poll(() => readHome(b, "config.json")).toContain("unannounced");
});

test("iCloud is asked for a file of which only a placeholder is there", async () => {
  const { b, ofB, name, sent } = await pairApart();
  writeFiles(ofB, { [`.${name}.icloud`]: "" });
  // A stand-in for the program of macOS.
  const programs = b.folder("bin", {
    brctl: `#!/bin/sh\n[ "$1" = download ] && cp '${sent}' "$2"`,
  });
  chmodSync(join(programs, "brctl"), 0o755);
  const { stderr } = await b.run(["sync", ofB]);
  expect(stderr).toContain("is only in the cloud");
  await b.start({ env: { PATH: `${programs}:${b.env.PATH}` } });
  await expect.poll(() => b.output(["expand", ";;file"])).toBe("one");
});

/** Two devices had edited apart, and the second had joined with another list of excluded apps. */
test("what was synced in format 1 goes on, and gets back what joining had dropped", async () => {
  const { config, library } = SYNCED_IN_FORMAT_1;
  const state = Buffer.from(SYNCED_IN_FORMAT_1.state, "base64");
  const files = {
    "config.json": config,
    [LIBRARY]: library,
    [`${DATA}/sync/${library.sync_base}`]: state,
  };
  const [first, second, fresh] = [testUser(files), testUser(files), testUser()];
  const folder = first.folder("shared", { "0123456789abcdef.tabext-sync": state });
  const healed = {
    ...config,
    settings: { ...config.settings, excluded_apps: ["Steam", "Bitwarden"] },
  };
  for (const user of [first, second, first, fresh]) {
    expect(await user.json(["sync", folder])).toMatchObject({ conflicts: 0, notes: [] });
    expect(JSON.parse(readHome(user, "config.json"))).toMatchObject(healed);
    expect(new Set(libraryOf(user).snippets)).toEqual(new Set(library.snippets));
  }
});

test("a device that is given another folder joins it", async () => {
  const [a, b] = ["//", "::"].map((trigger) => testUser({ "config.json": { trigger } }));
  const folder = a.folder("shared");
  await a.output(["sync", folder]);
  await b.output(["sync", b.folder("mistyped")]);
  b.write({ "config.json": { trigger: "%%" } });
  await b.output(["sync"]);
  expect(await b.json(["sync", folder])).toMatchObject({
    notes: [expect.stringContaining("“%%”")],
  });
  await a.output(["sync"]);
  for (const user of [a, b]) expect(JSON.parse(readHome(user, "config.json")).trigger).toBe("//");
});
