import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { accessibilityFaults, launchBrowser } from "../support/browser.ts";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";

const CONFIG = {
  snippets: [{ key: "sig", abbreviation: "!s", expand: "one\ntwo\nthree\nfour\nfive\nsix" }],
  settings: { font_size: 18 },
};

const PROBE = {
  "Config.yaml": `
name: Probe
identifier: com.example.probe
version: 1.0.0
main: main.ts
views: [{ id: draft, title: Draft, script: page.ts }]
commands: [{ id: try, title: Try, button: word }]
options:
  - { identifier: word, type: string, label: Word }
  - { identifier: key, type: secret, label: Key }
  - { identifier: filter, type: string, label: Filter, must be: regex }
  - { identifier: tried, type: string, hidden: true }
`,
  "main.ts": `
import { defineExtension } from "@tabext/sdk";
export default defineExtension(({ commands, options }) => {
  commands.register("try", async () => {
    await options.set("tried", String(Math.random()));
    return { message: "Works with " + (await options.all()).word };
  });
});`,
  "page.ts": `
import { connectView } from "@tabext/sdk/view";
connectView().setDirty(true);
document.body.append("Unsaved");`,
};

describe.skipIf(lacks("chromium"))("the window's fields and buttons", () => {
  let user, host, browser;

  beforeAll(async () => {
    user = createUser({ "config.json": CONFIG, "window.json": { version: 1, welcomed: true } });
    await user.output(["install", user.folder("Probe.tabext", PROBE), "--yes"]);
    browser = await launchBrowser();
    host = await user.start({ env: { TABEXT_ICON_API: "" } });
    return () => Promise.all([browser.close(), user.remove()]);
  });

  const settings = () => JSON.parse(readFileSync(join(user.home, "config.json"), "utf8")).settings;
  const option = async (id, name) => (await user.output(["option", id, name])).trim();

  async function open(route) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(`${host.url}#${route}`);
    const field = (label) => page.getByLabel(label, { exact: true });
    return {
      page,
      field,
      button: (name) => page.getByRole("button", { name, exact: true }),
      enter: (label, text) =>
        field(label)
          .fill(text)
          .then(() => field(label).press("Enter")),
      /** The complaint in that field's own row. */
      fault: (label) =>
        page
          .locator(".setting", { has: field(label) })
          .getByRole("alert")
          .allInnerTexts(),
    };
  }

  test("a hotkey that is taken, that apps need, or that types is refused", async () => {
    const { field, fault, button } = await open("settings");
    const label = "Open the palette";
    for (const [keys, cause] of [
      ["Control+Alt+a", "“Open the action bar” has these keys already."],
      ["Control+c", "Apps need these keys for Copy."],
      ["k", "It needs Ctrl, Alt or Command, or a function key."],
      ["Control+Shift+Semicolon", "“Expand the focused field” has these keys already."],
    ]) {
      await field(label).press(keys);
      await expect.poll(() => fault(label)).toEqual([cause]);
    }
    expect(settings().hotkeys).toBeUndefined();

    await field(label).press("Control+Alt+Delete");
    await expect
      .poll(() => settings().hotkeys)
      .toEqual({ "org.tabext.directives/palette": "control option del" });
    await field("Open the action bar").press("Control+Shift+Slash");
    await expect.poll(() => button("Reset").count()).toBe(2);
    await button("Reset").last().click();
    await expect
      .poll(() => fault(label))
      .toEqual(["“Open the action bar” has these keys already."]);
  });

  test("such hotkeys in config.json are among the problems", async () => {
    const { page } = await open("problems");
    const hotkeys = { bar: "k", palette: "ctrl c", "expand-field": "ctrl c" };
    user.write({ "config.json": { ...CONFIG, settings: { hotkeys } } });
    await page
      .getByText('"k" of "Open the action bar" is not used. It needs Ctrl')
      .first()
      .waitFor();
    await page.getByText("takes Copy away from every app").first().waitFor();
    await page.getByText('"Expand the focused field" has it already').first().waitFor();
    user.write({ "config.json": CONFIG });
    await page.getByText("All is well").waitFor();
  });

  test.each([
    ["settings/appearance", "Text colour", ["banana", "#12345", "transparent"], /a colour/, "teal"],
    ["settings/appearance", "Font size", ["1e", "big", "7"], /from 8 to 48/, "20"],
    ["settings/org.tabext.ai", "Temperature", ["hot", "2.1"], /from 0 to 2/, "0,5"],
    [
      "settings/org.tabext.ai",
      "Base URL",
      ["localhost:8080", "http://"],
      /https:/,
      "http://h.test",
    ],
    ["extensions/com.example.probe", "Filter", ["(a"], /regular expression/, "(a)"],
  ])("in %s, a bad %s is refused at its field", async (route, label, bad, cause, good) => {
    const { page, field, enter, fault } = await open(route);
    const saved = await field(label).inputValue();
    for (const text of bad) {
      await enter(label, text);
      await expect.poll(() => fault(label)).toEqual([expect.stringMatching(cause)]);
      expect(await field(label).getAttribute("aria-invalid")).toBe("true");
      await page.reload();
      expect(await field(label).inputValue()).toBe(saved);
    }
    await enter(label, good);
    await page.reload();
    await expect.poll(() => field(label).inputValue()).toBe(good.replace(",", "."));
  });

  test("a choice that cannot be saved goes back", async () => {
    const { page, field, fault } = await open("settings/appearance");
    user.write({ "config.json": "{ broken" });
    onTestFinished(() => user.write({ "config.json": CONFIG }));
    await page.getByRole("button", { name: /^Problems \d/ }).waitFor();
    await field("Theme").selectOption("Dark");
    await expect.poll(() => fault("Theme")).toHaveLength(1);
    await expect.poll(() => field("Theme").inputValue()).toBe("");
  });

  test("what is being typed is saved on a reload, and on Back", async () => {
    const { page, field, button } = await open("statistics");
    await button("Settings").click();
    await button("AI").click();
    await field("System prompt").pressSequentially("Be brief.");
    await page.reload();
    await expect.poll(() => field("System prompt").inputValue()).toBe("Be brief.");
    await field("Translate into").fill("Welsh");
    await page.goBack();
    await field("Trigger").waitFor();
    await expect.poll(() => option("org.tabext.ai", "language")).toBe("Welsh");
  });

  test("a command's answer is for the options as typed, and goes when they change", async () => {
    const { page, field, button, enter } = await open("extensions/com.example.probe");
    const answer = page.getByText("Works with");
    const changes = [
      () => enter("Key", "secret"),
      () => enter("Key", "another"),
      () => user.output(["option", "com.example.probe", "word", "elsewhere"]),
    ];
    for (const [index, change] of changes.entries()) {
      await field("Word").fill(`word ${index}`);
      await button("Try").click();
      await page.getByText(`Works with word ${index}`).waitFor();
      await change();
      await answer.waitFor({ state: "detached" });
    }
  });

  test("a choice that allows others shows its labels", async () => {
    const { page, field, enter, fault } = await open("settings/org.tabext.basics");
    const shown = () => field("Search with").locator("option:checked").innerText();
    await expect.poll(shown).toBe("DuckDuckGo");
    await field("Search with").selectOption("Kagi");
    await expect.poll(() => option("org.tabext.basics", "engine")).toBe("kagi.com/search");

    await field("Search with").selectOption("Other…");
    await enter("Search with: other", "https://example.org/find");
    await expect
      .poll(() => fault("Search with"))
      .toEqual([expect.stringContaining("without https://")]);
    await enter("Search with: other", "example.org/find");
    await page.reload();
    await expect.poll(() => field("Search with: other").inputValue()).toBe("example.org/find");
    expect(await shown()).toBe("Other…");
    expect(await accessibilityFaults(page)).toEqual([]);
    await field("Search with").selectOption("Bing");
    await field("Search with: other").waitFor({ state: "detached" });
  });

  test("a double-click on Install asks once, and agrees to nothing", async () => {
    const { page, button } = await open("extensions");
    await button("Install Calculator").dblclick();
    await button("Install").dispatchEvent("click", { detail: 2 });
    await button("Cancel").click();
    await page.locator("[aria-busy=true]").waitFor({ state: "detached" });
    expect(await page.locator("dialog").count()).toBe(0);

    await button("Install Calculator").evaluate((install) => (install.click(), install.click()));
    await button("Install").click();
    await page.getByText("Installed.", { exact: true }).waitFor();
    expect(await page.locator("dialog").count()).toBe(0);
  });

  test("Back and Forward go through the pages, and ask before an unsaved one is left", async () => {
    const { page, button } = await open("nowhere");
    const current = () => page.locator(".navigation [aria-current]").innerText();
    await expect.poll(current).toBe("Playground");
    await button("Statistics").click();
    await button("Draft").click();
    await page.frameLocator("iframe").getByText("Unsaved").waitFor();

    await page.goBack();
    await button("Cancel").click();
    await page.waitForURL(/draft$/);
    await page.goBack();
    await button("Discard changes").click();
    await expect.poll(current).toBe("Statistics");
    await page.goBack();
    await expect.poll(current).toBe("Playground");
    await page.goForward();
    await expect.poll(current).toBe("Statistics");
  });

  test("the docked playground grows below the page, and moves nothing when it is left", async () => {
    const { page, field } = await open("statistics");
    const top = async () => (await field("Playground").boundingBox()).y;
    const whenEmpty = await top();
    await field("Playground").pressSequentially("!s");
    await expect.poll(top).toBeLessThan(whenEmpty - 50);
    const [whenFull, above] = [await top(), await page.locator(".page").boundingBox()];
    expect(above.y + above.height).toBeLessThanOrEqual(whenFull);
    await field("Playground").blur();
    expect(await top()).toBe(whenFull);
  });
});
