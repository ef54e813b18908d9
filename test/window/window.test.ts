import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import { accessibilityFaults, launchBrowser } from "../support/browser.ts";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";

const CONFIG = `{
  // Mine.
  "snippets": [
    { "key": "sig", "expand": "Best,\\nMe" },
    { "key": "brb", "abbreviation": "!b", "expand": "be right back" },
    { "key": "hi", "expand": "Hi {fill:Reader}!" }
  ]
}`;

const PROBE = {
  "Config.yaml": `
name: Probe
identifier: com.example.probe
version: 1.0.0
main: main.ts
in settings: true
permissions: [clipboard]
views: [{ id: page, title: Probe page, script: page.ts }]
commands: [{ id: greet, title: Greet, button: word, hotkey: control option g }]
options:
  - { identifier: word, type: string, label: Word, defaultValue: hello }
  - { identifier: key, type: secret, label: Key }
  - { identifier: loud, type: boolean, label: Loud, defaultValue: false }
  - { identifier: volume, type: string, label: Volume, shown when: loud }
`,
  "main.ts": `
import { defineExtension } from "@tabext/sdk";
export default defineExtension(({ commands, options, views }) => {
  options.suggest("word", async () => ["ahoy"]);
  commands.register("greet", async () => ({ message: Object.values(await options.all()).join(" ") }));
  const view = views.register("page", (request) => (view.post("posted"), "echo " + request));
});`,
  "page.ts": `
import { connectView } from "@tabext/sdk/view";
const view = connectView();
const say = (text) => document.body.append(Object.assign(document.createElement("p"), { textContent: text }));
view.onMessage(say);
view.onSave(() => (view.setDirty(false), say("saved")));
view.setDirty(true);
view.request("</script>").then(say);`,
};

/** Each page's route, and the text that it shows last. */
const PAGES = {
  welcome: "Start at login",
  extensions: "Ready to install",
  "extensions/org.tabext.ai": "Recent use",
  statistics: "Privacy",
  settings: "Start at login",
};

describe.skipIf(lacks("chromium"))("the library window, with no display", () => {
  let user, host, page, field;
  const config = () => readFileSync(join(user.home, "config.json"), "utf8");
  const button = (name) => page.getByRole("button", { name, exact: true });
  const visit = (route) => page.evaluate((hash) => (location.hash = hash), route);

  async function enter(label, text) {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  }

  async function drop(name, text) {
    const dataTransfer = await page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.text], file.name));
        return transfer;
      },
      { name, text },
    );
    await page.dispatchEvent("main", "drop", { dataTransfer });
  }

  beforeAll(async () => {
    user = createUser({ "config.json": CONFIG });
    await user.output(["install", user.folder("Probe.tabext", PROBE), "--yes"]);
    const browser = await launchBrowser();
    host = await user.start({ env: { TABEXT_ICON_API: "" } });
    page = await browser.newPage();
    await page.goto(host.url);
    field = page.getByRole("textbox", { name: "Playground" });
    return () => Promise.all([browser.close(), user.remove()]);
  });

  test("the first run ticks its steps off in a live field, and is not shown again", async () => {
    await field.pressSequentially(";;sig");
    // A Tab that outruns the popup inserts without it, and leaves the first step open.
    await page.locator(".popup").waitFor();
    await field.press("Tab");
    await expect.poll(() => field.inputValue()).toBe("Best,\nMe");
    await expect.poll(() => page.locator(".steps .done").count()).toBe(2);
    await page.getByText("There is no display").waitFor();
    await button("Done").click();
    await page.locator(".steps").waitFor({ state: "detached" });
    await page.goto(host.url);
    await page.getByRole("heading", { name: "Playground" }).waitFor();
  });

  test("the playground is exact when keys come as fast as they can", async () => {
    await field.pressSequentially("a !b, ;;sig\t. ".repeat(10));
    await expect.poll(() => field.inputValue()).toBe("a be right back, Best,\nMe. ".repeat(10));
  });

  test("a fill-in is asked in the page, and the field gets the keyboard back", async () => {
    await button("Clear").click();
    await page.keyboard.type(";;hi\t");
    await page.getByLabel("Reader").pressSequentially("all");
    await page.getByRole("status", { name: "Preview" }).getByText("Hi all!").waitFor();
    await page.keyboard.press("Enter");
    await expect.poll(() => field.inputValue()).toBe("Hi all!");
    await page.keyboard.type("?");
    await expect.poll(() => field.inputValue()).toBe("Hi all!?");
  });

  test("the palette opens on its hotkey, and inserts what is picked", async () => {
    await button("Clear").click();
    await page.keyboard.press("Control+Shift+Slash");
    await page.getByRole("combobox", { name: "Search" }).pressSequentially("brb\n");
    await expect.poll(() => field.inputValue()).toBe("be right back");
  });

  test("selecting a word in the playground brings the bar, whose action changes the field", async () => {
    await field.dblclick({ position: { x: 22, y: 24 } });
    await page.getByRole("toolbar").getByRole("button", { name: "Cut" }).click();
    await expect.poll(() => field.inputValue()).toBe(" right back");
  });

  test("statistics count expansions, and can be cleared", async () => {
    await button("Statistics").click();
    await page.getByRole("row", { name: /^brb.* 11 / }).waitFor();
    await button("Clear all…").click();
    await page.getByRole("dialog").getByRole("button", { name: "Clear" }).click();
    await page.getByText("will be listed here").waitFor();
  });

  test("an extension's options have a tab under Settings if it asks for one", async () => {
    await button("Settings").click();
    const tabs = page.getByRole("navigation", { name: "Settings" }).getByRole("button");
    await expect.poll(() => tabs.allInnerTexts()).toEqual(expect.arrayContaining(["AI", "Probe"]));
    expect(await tabs.allInnerTexts()).not.toContain("Macros");
  });

  test("settings go into config.json beside its comments, and a bad one is refused", async () => {
    await button("Settings").click();
    await enter("Trigger", "a b");
    await page.getByText("It must be 1 to 8 characters with no space.").waitFor();
    expect(config()).toBe(CONFIG);
    await enter("Trigger", "//");
    await page.getByLabel("Greet").press("Control+Alt+h");
    await expect.poll(config).toContain('"com.example.probe/greet": "control option h"');
    await page.getByLabel("Start at login").check();
    await expect.poll(() => existsSync(join(user.root, ".config/autostart"))).toBe(true);
    await button("Appearance").click();
    await page.getByLabel("Theme").selectOption("Dark");
    await expect.poll(() => page.locator("html").getAttribute("data-theme")).toBe("dark");
    expect(config()).toContain("// Mine.");
    await field.fill("");
    await field.pressSequentially("//brb\t");
    await expect.poll(() => field.inputValue()).toBe("be right back");
  });

  test("an options form suggests, keeps a secret from the page, and runs its button", async () => {
    await visit("extensions/com.example.probe");
    await page.getByLabel("Word").focus();
    await page.locator("option[value=ahoy]").waitFor({ state: "attached" });
    await enter("Word", "ahoy");
    for (const secret of ["first", "s3cret"]) {
      await enter("Key", secret);
      await page.getByPlaceholder("Saved").waitFor();
      await expect.poll(() => page.getByLabel("Key", { exact: true }).inputValue()).toBe("");
    }
    expect(await page.getByLabel("Volume").count()).toBe(0);
    await page.getByLabel("Loud").check();
    await page.getByLabel("Volume").waitFor();
    await button("Greet").click();
    await page.getByText("ahoy s3cret true").waitFor();
  });

  test("a view talks to its extension, has no network, and warns of unsaved edits", async () => {
    let requests = 0;
    const listener = createServer((socket) =>
      socket.once("data", () => (requests++, socket.destroy())),
    );
    await once(listener.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => listener.close());

    await button("Probe page").click();
    const view = page.frameLocator("iframe");
    await view.getByText("echo </script>").waitFor();
    await view.getByText("posted").waitFor();
    const reach = await view.locator("body").evaluate(async (_body, url) => {
      const image = Object.assign(new Image(), { src: url });
      const attempts = [
        fetch(url, { mode: "no-cors" }),
        image.decode(),
        (async () => parent.location.href)(),
      ];
      const outcomes = (await Promise.allSettled(attempts)).map(({ status }) => status);
      return {
        outcomes,
        webRtc: typeof RTCPeerConnection,
        address: location.href + document.referrer,
      };
    }, `http://127.0.0.1:${listener.address().port}/`);
    expect(reach).toMatchObject({ outcomes: Array(3).fill("rejected"), webRtc: "undefined" });
    expect(reach.address).not.toContain("token");
    expect(requests).toBe(0);

    await button("Problems").click();
    await button("Cancel").click();
    await page.keyboard.press("Control+s");
    await view.getByText("saved").waitFor();
    await button("Problems").click();
    await page.getByText("All is well").waitFor();
  });

  test("the manual's view works as written", async () => {
    const manual = readFileSync(sourcePath("docs/window.md"), "utf8");
    const blocks = [...manual.matchAll(/```\w+\n(?:#|\/\/) (\S+)\n(.*?)```/gs)];
    const files = Object.fromEntries(blocks.map(([, name, text]) => [name, text]));
    await user.output(["install", user.folder("Counter.tabext", files), "--yes"]);
    await button("Counter").click();
    await page.frameLocator("iframe").getByText("Count").click();
    await page.frameLocator("iframe").getByText("Counted 1").waitFor();
  });

  test("a permission is revoked, and an extension is turned off and removed", async () => {
    const probe = async () => (await user.json(["list"])).find(({ name }) => name === "Probe");
    await visit("extensions/com.example.probe");
    await page.getByLabel("Read and change the clipboard").uncheck();
    await page.getByLabel("Enabled").uncheck();
    await button("Probe page").waitFor({ state: "detached" });
    expect(await probe()).toMatchObject({ enabled: false, permissions: [] });
    await button("Remove…").click();
    await button("Remove").click();
    await expect.poll(probe).toBeUndefined();
  });

  test("a bundled extension and a dropped pack install after consent, and a dropped file imports", async () => {
    await visit("extensions");
    await button("Install Calculator").click();
    await button("Install").click();
    await button("Calculator").waitFor();
    await drop("pack.txt", "#tabext\nname: Dropped\nsnippets: [{ key: one, expand: uno }]");
    await page.getByText("Unsigned", { exact: true }).waitFor();
    await button("Install").click();
    await button("Dropped").waitFor();
    await drop("broken.tabext", "nonsense");
    await page.getByText("broken.tabext was not installed").waitFor();
    await drop("base.yml", 'matches: [{ trigger: "!two", replace: dos }, { trigger: "!none" }]');
    await page.getByRole("heading", { name: /Imported 1/ }).waitFor();
    await page.getByRole("listitem").getByText("!none").waitFor();
    await button("OK").click();
    expect(await user.output(["expand", "!two"])).toBe("dos");
  });

  test("actions are reordered by keyboard", async () => {
    await button("Order of actions").click();
    await button("Move Copy up").focus();
    const titles = () => page.locator(".setting.slim").allTextContents();
    const place = async () => (await titles()).findIndex((title) => title.startsWith("Copy"));
    for (let steps = await place(); steps > 0; steps--) await page.keyboard.press("Enter");
    const firstOffered = async () => (await user.json(["actions", "--text", "word"]))[0].title;
    await expect.poll(firstOffered).toBe("Copy");
  });

  test("a broken config shows under Problems with its line", async () => {
    const good = config();
    user.write({ "config.json": '{\n"trigger" ";;" }' });
    await page.getByRole("button", { name: /^Problems \d/ }).click();
    await page
      .locator("main")
      .getByText(/config\.json:2:/)
      .waitFor();
    user.write({ "config.json": good.replace('"dark"', '""') });
    await page.getByText("All is well").waitFor();
  });

  test.each(["light", "dark"])("every page is clean under axe-core, in %s", async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    for (const [route, lastToLoad] of Object.entries(PAGES)) {
      await visit(route);
      await page.getByText(lastToLoad).waitFor();
      expect(await accessibilityFaults(page), route).toEqual([]);
    }
  });

  test.each([600, 400])("no page spills out of a window that is %i pixels wide", async (width) => {
    const size = page.viewportSize();
    onTestFinished(() => page.setViewportSize(size));
    await page.setViewportSize({ width, height: 640 });
    const spills = (all) =>
      all
        .filter((each) => each.getBoundingClientRect().right > innerWidth)
        .map((each) => each.outerHTML);
    for (const [route, lastToLoad] of Object.entries(PAGES)) {
      await visit(route);
      await page.getByText(lastToLoad).waitFor();
      expect(await page.$$eval("button, input, select, .badge", spills), route).toEqual([]);
    }
    await button("Snippets").first().click();
    const editor = page.frameLocator("iframe");
    await editor.getByRole("option", { name: "be right back" }).click();
    await editor.getByText("Saved", { exact: true }).waitFor();
    expect(await editor.locator("button, input").evaluateAll(spills)).toEqual([]);
  });

  test("a second start hands over, and an opened file is offered in the tab", async () => {
    expect(await user.output(["start"])).toContain(host.url);
    await user.output(["open", join(user.root, "Probe.tabext")]);
    await page.getByRole("heading", { name: "Probe?" }).waitFor();
    await page.keyboard.press("Escape");
  });

  test("the page says so when the host has stopped", async () => {
    await host.stop();
    await page.getByText("Tabext has stopped, so").waitFor();
    expect(await field.isDisabled()).toBe(true);
  });
});
