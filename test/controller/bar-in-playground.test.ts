import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchBrowser } from "../support/browser.ts";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";

const only = (word, action) => ({ regex: `^${word}$`, title: word, ...action });
const ACTIONS = [
  only("menu", {
    submenu: [{ title: "Inner", javascript: "return 'inner'", after: "paste-result" }],
  }),
  only("preview", { javascript: "return 'y'.repeat(200)", after: "preview-result" }),
  only("slow", { javascript: "await sleep(1e6)" }),
  only("late", {
    shellScript: "until [ -e ~/go ]; do sleep 0.05; done; printf 'the late result'",
    after: "paste-result",
  }),
  only("broken", { javascript: "throw new Error('<b>no luck</b>')" }),
  ...Array.from({ length: 30 }, (_, index) =>
    only("many", {
      title: `Many ${index}`,
      javascript: `return '${index}'`,
      after: "paste-result",
    }),
  ),
];

describe.skipIf(lacks("chromium"))("the bar in the playground", () => {
  let user, browser, page, field;

  beforeAll(async () => {
    user = createUser();
    const folder = user.folder("Bar.popclipext", {
      "Config.json": { name: "Bar", actions: ACTIONS },
    });
    await user.output(["install", folder, "--yes"]);
    const [host, launched] = await Promise.all([user.start(), launchBrowser()]);
    browser = launched;
    page = await browser.newPage();
    await page.goto(host.url);
    field = page.getByRole("textbox", { name: "Playground" });
  });
  afterAll(async () => {
    await browser?.close();
    await user?.remove();
  });

  const button = (name) =>
    page.getByRole("toolbar", { name: "Actions" }).getByRole("button", { name, exact: true });
  const status = () => page.locator(".bar").getByRole("status").getByRole("button");

  async function select(text) {
    await field.fill(text);
    const { x, y, width, height } = await field.boundingBox();
    await page.mouse.move(x + width - 30, y + height - 30);
    await page.mouse.down();
    await page.mouse.move(x + 2, y + 2, { steps: 3 });
    await page.mouse.up();
  }

  it("cuts and pastes with the basic actions", async () => {
    await select("first");
    await button("Cut").click();
    await expect.poll(() => field.inputValue()).toBe("");
    await select("second");
    await button("Paste").click();
    await expect.poll(() => field.inputValue()).toBe("first");
  });

  it("opens a submenu, and comes back from it", async () => {
    await select("menu");
    for (const name of ["menu", "Back", "menu", "Inner"]) await button(name).click();
    await expect.poll(() => field.inputValue()).toBe("inner");
  });

  it("keeps what does not fit on further pages", async () => {
    await select("many");
    for (const name of ["More", "Many 29"]) await button(name).click();
    await expect.poll(() => field.inputValue()).toBe("29");
  });

  it("shows a preview cut short, and pastes all of it on a click", async () => {
    await select("preview");
    await button("preview").click();
    await status()
      .filter({ hasText: /^y{160}…$/ })
      .click();
    await expect.poll(() => field.inputValue()).toBe("y".repeat(200));
  });

  it("shows a slow action's progress, which a click cancels", async () => {
    await select("slow");
    await button("slow").click();
    await status().filter({ hasText: "Cancel" }).click();
    await status().waitFor({ state: "hidden" });
    // The extension's next action would wait for one that was still running.
    await select("broken");
    await button("broken").click();
    await status().filter({ hasText: "<b>no luck</b>" }).waitFor();
  });

  it("shows a result in a notice when the user has typed on", async () => {
    await select("late");
    await button("late").click();
    await page.keyboard.type("x");
    writeFileSync(join(user.root, "go"), "");
    await page.getByText("the late result").waitFor();
    expect(await field.inputValue()).toBe("x");
  });

  it("says what is wrong with a faulty snippet", async () => {
    await select("#popclip\nname: Faulty\nkey combo: command banana");
    await button("Install Extension").click();
    await page.getByText(/3.*no key named "banana"/).waitFor();
  });

  it("opens only on its hotkey when it is set so", async () => {
    user.write({ "config.json": { settings: { bar: "hotkey", hotkeys: { bar: "ctrl+alt+b" } } } });
    await expect
      .poll(async () => {
        await field.fill("menu");
        await field.selectText();
        await page.keyboard.press("Control+Alt+b");
        return button("menu")
          .waitFor({ timeout: 1000 })
          .then(
            () => true,
            () => false,
          );
      })
      .toBe(true);
    await page.keyboard.press("Escape");
    await button("menu").waitFor({ state: "hidden" });
  });
});
