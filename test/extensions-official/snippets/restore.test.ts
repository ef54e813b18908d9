import { parse } from "jsonc-parser";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { eraseExpired } from "../../../extensions-official/snippets/library/recently-deleted.ts";
import { accessibilityFaults } from "../../support/browser.ts";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { daysAgo, libraryOf, readHome, withLibrary } from "./support/library.ts";
import { answerPath, settingsIn, useWindows } from "./support/window.ts";

const CONFIG = `{
  "settings": {
    // "api_key": "hunter2"
    "font_size": 20
  },
  "snippets": [
    // Mine
    { "key": "first", "abbreviation": "!x", "expand": "one", "tag": "red" },
    { "key": "second", "abbreviation": "!x", "expand": "two" }, // loses
    { "expand": "no key yet" }
  ],
  "app_snippets": [
    { "bundle_id": "kate", "snippets": [/* none */] }
  ]
}
`;

const numbered = (count, expand) =>
  Array.from({ length: count }, (_, n) => ({ key: `k${n}`, expand: `${expand} ${n}.` }));

/** A user with the files `later`, and a backup that was made with the files `earlier`. */
async function changedSince(earlier, later) {
  const user = testUser(earlier);
  const file = join(user.root, "backup.json");
  await user.output(["backup", file]);
  user.write(later);
  return { user, file, restore: () => user.run(["restore", file, "--yes"]) };
}

test("a deleted snippet whose time has run out since the backup gets 30 days again", async () => {
  const old = { key: "old", expand: "text", deleted_at: daysAgo(40) };
  const { user, restore } = await changedSince(withLibrary([old]), withLibrary([]));
  await restore();
  expect(eraseExpired(libraryOf(user), new Date(daysAgo(-29))).snippets).toMatchObject([old]);
});

test("a secret stays when the setting around it is taken out", async () => {
  const settings = { ai: { api_key: "mine", model: "m" } };
  const { user, restore } = await changedSince(
    { "config.json": { settings: {} } },
    { "config.json": { settings } },
  );
  await restore();
  expect(parse(readHome(user, "config.json")).settings).toEqual({ ai: { api_key: "mine" } });
  expect((await restore()).stdout).toContain("already as in the backup");
});

test("a config gets back its order, its faulty entries, its comments and its unknown fields", async () => {
  const edited = CONFIG.replace(/.*Mine\n.*\n/, "").replace(/.*no key yet.*\n/, "");
  const { user, file, restore } = await changedSince(
    { "config.json": CONFIG },
    { "config.json": edited },
  );
  expect(readFileSync(file, "utf8")).not.toContain("hunter2");
  await restore();
  expect(parse(readHome(user, "config.json"))).toEqual(parse(CONFIG));
  expect(readHome(user, "config.json")).toContain(CONFIG.slice(0, CONFIG.indexOf("// loses")));
  expect(await user.output(["expand", "!x"])).toBe("one");

  const other = testUser();
  await other.output(["restore", file, "--yes"]);
  expect(readHome(other, "config.json")).toMatch(/Mine.*"red".*loses.*no key yet.*none/s);
  expect(await other.output(["restore", file])).toContain("already as in the backup");
});

test("an order that differs is a change, in config.json and in the library", async () => {
  const [a, b] = ["a", "b"].map((key) => ({ key, expand: key }));
  const files = (snippets) => ({ "config.json": { snippets }, ...withLibrary(snippets) });
  const { user, restore } = await changedSince(files([a, b]), files([b, a]));
  const { stderr } = await restore();
  expect(stderr).toContain('Change the order of the snippets (config.json): order "b, a" → "a, b"');
  expect(stderr).toContain("Change the order of the library's snippets");
  expect(JSON.parse(readHome(user, "config.json")).snippets).toEqual([a, b]);
  expect(libraryOf(user).snippets).toMatchObject([a, b]);
});

test("what a restore removes is in Recently Deleted once, and whole, also with sync on", async () => {
  const config = `{ "snippets": [
    // Ask Legal first
    { "key": "nda", /* v2 */ "expand": "text", "owner": "me", "insert": "fast" },
    { "key": "twin", "abbreviation": "!a", "expand": "same" },
    { "key": "twin", "abbreviation": "!b", "expand": "same" },
    { "key": "half", "expnad": "typo" },
    "stray"
  ], "app_snippets": [
    { "bundle_id": "kate", "popup_position": "center", "snippets": [{ "key": "k", "expand": "e" }] }
  ] }`;
  const { user, restore } = await changedSince(
    withLibrary([{ key: "own", expand: "older", deleted_at: daysAgo(2) }]),
    { "config.json": config, ...withLibrary([{ key: "own", expand: "newer" }]) },
  );
  await user.output(["sync", user.folder("shared")]);
  expect((await restore()).stderr).toContain("Sync is on, so your other devices get these changes");
  await user.output(["sync"]);

  expect(parse(readHome(user, "config.json"))).toEqual({ snippets: [], app_snippets: [] });
  const { snippets } = libraryOf(user);
  expect(snippets.filter(({ deleted_at }) => !deleted_at)).toEqual([]);
  expect(snippets).toMatchObject([
    { key: "own", expand: "newer" },
    {
      key: "nda",
      config_extras: ["// Ask Legal first", "/* v2 */", '"owner": "me"', '"insert": "fast"'],
    },
    { abbreviation: "!a" },
    { abbreviation: "!b" },
    { key: "half", plain: true, expand: expect.stringContaining('"expnad": "typo"') },
    { plain: true, expand: '"stray"' },
    { key: "k", apps: ["kate"], config_extras: ['"popup_position": "center"'] },
  ]);
});

test("the terminal lists every change, by its present name, with what changes", async () => {
  const long = "word ".repeat(100);
  const earlier = { id: "x", key: "then", expand: `${long}Oslo ${long}` };
  const later = { id: "x", key: "now", label: "Office", expand: `${long}Bergen ${long}` };
  const { user, file } = await changedSince(
    withLibrary([earlier, ...numbered(10_500, "old")]),
    withLibrary([later, ...numbered(10_500, "new")]),
  );
  const { stderr } = await user.run(["restore", file]);
  expect(stderr).toMatch(/Change snippet "now", Office: key "now" → "then", .*Bergen.* → .*Oslo/);
  expect(stderr).toContain('  Change snippet "k10499": expand "new 10499." → "old 10499."');
  expect(stderr.match(/^ {2}Change /gm)).toHaveLength(10_501);
});

test("a key that stands twice in a backup is refused with both lines", async () => {
  const user = testUser({
    "given.json": '{ "version": 2, "categories": [],\n"snippets": [],\n\n"snippets": [] }',
    ...withLibrary([{ key: "own", expand: "kept" }]),
  });
  const { code, stderr } = await user.run(["restore", join(user.home, "given.json"), "--yes"]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/given.json.*twice, on lines 2 and 4/)]);
  expect(await user.output(["expand", ";;own"])).toBe("kept");
});

test("a field of a backup that cannot be restored is named, also when nothing else differs", async () => {
  const odd = { key: "odd", expand: "a", insert: "fast", key_delay: -1, abreviation: "!o" };
  const categories = [{ id: "w", name: "Work", color: "blue" }];
  const user = testUser({ "given.json": { version: 2, categories, snippets: [odd] } });
  for (const outcome of ["Restored: 2 added", "already as in the backup"]) {
    const { stdout, stderr } = await user.run(["restore", join(user.home, "given.json"), "--yes"]);
    expect(stdout).toContain(outcome);
    expect(stderr).toContain('given.json, entry 1 of "snippets" ("odd"): "insert" must be one of');
    for (const fault of ['"key_delay" must be', '"abreviation" is no known', '"color" must be']) {
      expect(stderr).toContain(fault);
    }
  }
});

describe.skipIf(lacks("chromium"))("the restore dialog", () => {
  const openWindow = useWindows();

  async function review({ user, file }) {
    const settings = await settingsIn(await openWindow(user));
    await settings.button("Restore from a file…").click();
    await answerPath(settings.page, file);
    return { ...settings, items: settings.field("Changes").getByRole("listitem") };
  }

  test("lists all changes, finds one by its text, and changes nothing until it is told", async () => {
    const state = await changedSince(
      withLibrary(numbered(509, "old")),
      withLibrary(numbered(509, "new")),
    );
    await state.user.output(["sync", state.user.folder("shared")]);
    const { frame, button, field, items, sees } = await review(state);
    await sees("1 to 500 of 509 changes");
    await sees("Sync is on");
    await button("Next").click();
    await expect.poll(() => items.count()).toBe(9);
    await field("Search the changes").fill("OLD 308.");
    await field("Search the changes").press("Enter");
    await expect.poll(() => items.locator("del, ins").allTextContents()).toEqual(["new", "old"]);
    expect(await accessibilityFaults(frame)).toEqual([]);
    await button("Cancel").click();
    await frame.getByRole("dialog").waitFor({ state: "detached" });
    expect(await state.user.output(["expand", ";;k308"])).toBe("new 308.");
  });

  test("is also what the command's hotkey leads to", async () => {
    const config = { settings: { hotkeys: { restore: "ctrl alt r" } } };
    const earlier = { "config.json": config, ...withLibrary(numbered(1, "old")) };
    const { user, file } = await changedSince(earlier, withLibrary([]));
    const page = await openWindow(user);
    // Once the popup opens, the page has heard from the host which keys it wants.
    await page.getByRole("textbox", { name: "Playground" }).pressSequentially(";;shrug");
    await page.getByRole("option", { name: "Shrug" }).waitFor();
    await page.keyboard.press("Control+Alt+r");
    await answerPath(page, file);
    await page.frameLocator('iframe[title="Backup and sync"]').getByText("1 to add").waitFor();
  });

  test("removes what arrived while it was open only after listing it", async () => {
    const [kept, late] = ["kept", "late"].map((key) => ({ key, expand: key }));
    const state = await changedSince(
      { "config.json": {}, ...withLibrary([kept]) },
      withLibrary([]),
    );
    const { button, items, sees } = await review(state);
    await sees("1 to add, 0 to change, 0 to remove");
    state.user.write({
      "config.json": { snippets: [{ ...late, key: "filed" }] },
      ...withLibrary([late]),
    });
    await button("Restore").click();
    await sees("2 more changes came up");
    await expect.poll(() => items.filter({ hasText: "New" }).count()).toBe(2);
    expect(await state.user.output(["expand", ";;late ;;filed"])).toBe("late late");
    await button("Restore").click();
    await sees("Restored: 1 added, 0 changed, 2 removed");
    expect(await state.user.output(["expand", ";;kept ;;late"])).toBe("kept ;;late");
  });
});
