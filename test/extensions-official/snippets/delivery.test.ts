import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { accessibilityFaults } from "../../support/browser.ts";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { LIBRARY, libraryOf, readHome, withLibrary } from "./support/library.ts";
import { editorIn, useWindows } from "./support/window.ts";

const slow = { key: "slow", expand: "a", insert: "type", key_delay: 5 };

/** The items as the host has them, seen through an extension that lists the library. */
async function deliveriesOf(user) {
  const folder = user.folder("Lister", {
    "Config.yaml": "name: Lister\nmain: main.ts\npermissions: [library]\nmacros: [deliveries]",
    "main.ts": `import { defineExtension } from "@tabext/sdk";
export default defineExtension(({ macros, sources }) => {
  macros.register("deliveries", async () => {
    const items = (await sources.list()).filter(({ key }) => key.startsWith("my-"));
    return items.map(({ key, insert, keyDelay }) => [key, insert, keyDelay].join()).sort().join(" ");
  });
});`,
  });
  await user.output(["install", folder, "--yes"]);
  return (await user.output(["expand", ";;list"])).split(" ");
}

test("the fields reach the host from config.json, app_snippets and the library", async () => {
  const user = testUser({
    "config.json": {
      snippets: [
        { key: "list", expand: "{deliveries}" },
        { key: "my-file", expand: "a", Insert: "PASTE", keyDelay: "0" },
      ],
      app_snippets: [{ bundle_id: "kate", snippets: [{ ...slow, key: "my-app" }] }],
    },
    ...withLibrary([{ key: "my-own", expand: "a", key_delay: 200 }]),
  });
  expect(await deliveriesOf(user)).toEqual(["my-app,type,5", "my-file,paste,0", "my-own,,200"]);
});

test("a faulty value is named with its line, and the snippet works without it", async () => {
  const user = testUser({
    "config.json": `{"snippets": [{"key": "odd", "expand": "fine",
      "insert": {"above": true},
      "Key_Delay": 500}]}`,
    ...withLibrary([{ key: "own", expand: "too", insert: 7 }]),
  });
  const { code, stdout, stderr } = await user.run(["expand", ";;odd ;;own"]);
  expect([code, stdout]).toEqual([0, "fine too"]);
  expect(stderr).toMatch(/config\.json:2.*"insert" of the snippet "odd" must be one of auto, /);
  expect(stderr).toMatch(/config\.json:3.*"Key_Delay" of the snippet "odd" must be a number /);
});

test.each(["backup", "sync"])("%s carries them, and every app's entry", async (way) => {
  const app_insertion = { "com.1password.1password": { insert: "type" } };
  const config = { settings: { key_delay: 3, app_insertion }, snippets: [slow] };
  const [one, other] = [testUser({ "config.json": config, ...withLibrary([slow]) }), testUser()];
  const path = join(one.root, "carried");
  await one.output([way, path]);
  await other.output(way === "sync" ? ["sync", path] : ["restore", path, "--yes"]);
  expect(libraryOf(other)).toMatchObject({ version: 2, snippets: [slow] });
  expect(JSON.parse(readHome(other, "config.json"))).toMatchObject(config);
});

test("a library, a backup and a sync file of format 1 open whole", async () => {
  const old = { id: "old", key: "old", abbreviation: "!o", word_boundary: true, expand: "kept" };
  const document = { version: 1, categories: [], snippets: [old] };
  const one = testUser({ [LIBRARY]: document });
  const folder = join(one.root, "shared");
  await one.output(["sync", folder]);
  const file = join(folder, readdirSync(folder)[0]);
  const state = readFileSync(file, "latin1");
  expect(state).toMatch(/^tabext-sync 2 /);
  writeFileSync(file, state.replace("tabext-sync 2", "tabext-sync 1"), "latin1");

  const synced = testUser();
  await synced.output(["sync", folder]);
  const restored = testUser({ "old.json": { format: "tabext-backup", ...document } });
  await restored.output(["restore", join(restored.home, "old.json"), "--yes"]);
  for (const user of [one, synced, restored]) expect(libraryOf(user).snippets).toEqual([old]);
});

describe.skipIf(lacks("chromium"))("More options in the editor", () => {
  const openWindow = useWindows();

  async function edit(user, key) {
    const editor = await editorIn(await openWindow(user));
    await editor.row(key).click();
    await editor.frame.getByText("More options").click();
    const [method, delay] = ["Insert text", "Delay between keys (ms)"].map(editor.field);
    return { ...editor, method, delay };
  }

  test("sets both for a library's snippet, and refuses a delay out of range", async () => {
    const user = testUser(withLibrary([{ key: "own", expand: "a" }]));
    const { frame, button, method, delay, sees, save } = await edit(user, "own");
    expect(await method.locator(":checked").innerText()).toBe("As set for the app");
    await delay.fill("201");
    await button("Save").click();
    await sees("The delay between keys must be from 0 to 200 ms.");
    await method.selectOption("By typing");
    await delay.fill("0");
    await save();
    await sees("2 on");
    expect(libraryOf(user).snippets).toEqual([
      { id: "own", key: "own", expand: "a", insert: "type", key_delay: 0 },
    ]);
    expect(await accessibilityFaults(frame)).toEqual([]);
  });

  test("takes both out of config.json again", async () => {
    const snippet = { key: "slow", expand: "a", Insert: "Paste", keyDelay: "5" };
    const user = testUser({ "config.json": { snippets: [snippet] } });
    const { method, delay, save } = await edit(user, "slow");
    expect([await method.inputValue(), await delay.inputValue()]).toEqual(["paste", "5"]);
    await method.selectOption("As set for the app");
    await delay.fill("");
    await save();
    const { snippets } = JSON.parse(readHome(user, "config.json"));
    expect(snippets).toEqual([{ key: "slow", expand: "a" }]);
  });
});
