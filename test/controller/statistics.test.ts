import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Configuration } from "../../host/config/configuration.ts";
import { forgetUsage, Usage } from "../../host/contributions/usage.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";
import { usePlayground } from "./playground.ts";

const snippets = [
  { key: "sig", abbreviation: "!s", expand: "Kind regards" },
  { key: "brb", abbreviation: "!b", expand: "be right back" },
];

const stored = ({ home }) => JSON.parse(readFileSync(join(home, "usage.json"), "utf8"));

describe.skipIf(lacks("chromium"))("the statistics", () => {
  const open = usePlayground();

  /** The playground is docked under the page. */
  async function openStatistics(options) {
    const playground = await open({ config: { snippets }, ...options });
    const { page } = playground;
    await page.getByRole("button", { name: "Statistics" }).click();
    const cells = (all) => all.map((row) => [...row.cells].slice(0, 3).map((td) => td.innerText));
    const table = async () => (await page.$$eval("tbody tr", cells)).sort();
    return { ...playground, table, totals: () => page.locator("dd").allInnerTexts() };
  }

  it("leave out what Backspace has undone, and subtract what was typed in the palette", async () => {
    const { page, gives, typeOn, text, table } = await openStatistics();
    await gives("!s.", "Kind regards.");
    for (const [keys, result] of Object.entries({ "!s": "Kind regards", "!b": "be right back" })) {
      await gives(keys, result);
      await typeOn("⌫");
      await expect.poll(text).toBe(keys);
    }
    await page.keyboard.press("Control+Shift+Slash");
    await page.getByRole("combobox", { name: "Search" }).pressSequentially("brb\n");
    await expect.poll(text).toBe("!bbe right back");
    await expect.poll(table).toEqual([
      [expect.stringMatching(/^brb /), "1", "10"],
      [expect.stringMatching(/^sig /), "1", "10"],
    ]);
  });

  it("count a whole field once it is replaced, and name each directive without its values", async () => {
    const { page, host, user, type, text, table } = await openStatistics();
    const counts = async () => (await table()).map(([name, count]) => `${name} ${count}`);
    await type(";;sum,blt⇥");
    await expect.poll(counts).toEqual(["sum,blt Directives 1"]);

    const field = ";;sig, ;;sig ;;sum,blt ;;cr,lang=hunter2,hunter3";
    for (const answer of ["Cancel", "Apply"]) {
      await page.getByRole("textbox", { name: "Playground" }).fill(field);
      await page.keyboard.press("Control+Shift+Semicolon");
      await page.getByRole("button", { name: answer }).click();
      await page.locator("dialog").waitFor({ state: "detached" });
    }
    await expect.poll(text).toMatch(/^Kind regards, Kind regards/);
    await expect
      .poll(counts)
      .toEqual([
        "cr,lang=… Directives 1",
        expect.stringMatching(/^sig .* 2$/),
        "sum,blt Directives 2",
      ]);
    expect((await table())[1][2]).toBe("14");
    await host.stop();
    expect(JSON.stringify(stored(user))).not.toContain("hunter");
  });

  it("keep their totals when an extension is removed", async () => {
    const pack = "name: Pack\nsnippets: [{ key: one, abbreviation: '!1', expand: number one }]";
    const { host, user, gives, table, totals, shows } = await openStatistics({
      packages: { pack: { "Config.yaml": pack } },
    });
    await gives("!1 !s", "number one Kind regards");
    await expect.poll(() => stored(user).uses).toHaveLength(2);
    await user.output(["uninstall", "Pack"]);
    await expect.poll(table).toHaveLength(1);
    expect(await totals()).toEqual(["2", "18", "0"]);
    await shows(/totals include 1 more/);
    await host.stop();
    expect(stored(user).unlisted).toEqual({ count: 1, keystrokesSaved: 8 });
  });
});

it("opens statistics of version 1 whole, and keeps the total of every record that it drops", async () => {
  const use = { sourceTitle: "S", count: 2, keystrokesSaved: 3 };
  const uses = Array.from({ length: 5001 }, (_, at) => {
    return { ...use, source: at === 0 ? "gone/list" : "kept/list", key: `k${at}`, lastUsed: at };
  });
  const user = testUser({ "usage.json": { version: 1, uses } });
  async function load() {
    const usage = new Usage(user.home, new Configuration(user.home), expect.unreachable);
    await usage.load();
    return usage;
  }
  expect((await load()).list()).toEqual(uses.toReversed());

  await forgetUsage(user.home, "gone");
  const usage = await load();
  usage.record({ source: { id: "kept/list", title: "S" }, key: "new", typed: "a", text: "abc" });
  await usage.flush();
  expect(stored(user)).toMatchObject({ version: 3, uses: { length: 5000 } });
  expect((await load()).total()).toEqual({ count: 10_003, keystrokesSaved: 15_005 });

  await usage.clear();
  expect((await load()).total()).toEqual({ count: 0, keystrokesSaved: 0 });
});

describe("the uses in each app", () => {
  const [mail, chat] = ["mail", "chat"].map((id) => ({ id, name: id.toUpperCase() }));
  const counted = (key) => ({ source: { id: "a/list", title: "A" }, key, typed: "", text: key });
  const keysIn = (usage, app) => usage.habits(app).map(({ key }) => key);

  async function load(user) {
    const configuration = new Configuration(user.home);
    const usage = new Usage(user.home, configuration, expect.unreachable);
    await usage.load();
    await configuration.reload();
    return usage;
  }

  async function userWithHabits() {
    const old = { source: "a/list", sourceTitle: "A", key: "old", count: 9, keystrokesSaved: 1 };
    const unlisted = { count: 4, keystrokesSaved: 5 };
    const uses = [{ ...old, lastUsed: Date.now() }];
    const user = testUser({ "usage.json": { version: 2, uses, unlisted } });
    const usage = await load(user);
    for (const key of ["often", "often", "once"]) usage.record(counted(key), mail);
    usage.record(counted("joke"), chat);
    await usage.flush();
    expect(stored(user)).toMatchObject({ version: 3, unlisted });
    expect(stored(user).uses).toContainEqual(uses[0]);
    return user;
  }

  it("are added to those of version 2, and put that app's items first", async () => {
    const usage = await load(await userWithHabits());
    expect(keysIn(usage, mail).slice(0, 2)).toEqual(["often", "once"]);
    expect(keysIn(usage, chat)[0]).toBe("joke");
  });

  it("lose one that is taken back", async () => {
    const usage = await load(await userWithHabits());
    const takeBack = usage.record(counted("joke"), mail);
    usage.record(counted("joke"), chat);
    takeBack();
    expect(usage.list().find(({ key }) => key === "joke").apps).toMatchObject([
      { id: "chat", count: 2 },
    ]);
  });

  it("are erased for an app that is excluded, and rank nothing with statistics off", async () => {
    const user = await userWithHabits();
    user.write({ "config.json": { settings: { statistics_excluded_apps: ["Chat"] } } });
    await (await load(user)).flush();
    expect(JSON.stringify(stored(user))).toMatch(/"mail"/);
    expect(JSON.stringify(stored(user))).not.toMatch(/chat/i);
    user.write({ "config.json": { settings: { statistics: false } } });
    expect(keysIn(await load(user), mail)).toEqual([]);
  });
});
