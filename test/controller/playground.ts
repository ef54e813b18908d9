import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "../support/browser.ts";
import { testUser } from "../support/user.ts";

/** Shares one browser among a file's tests. Gives the function that opens a host's playground. */
export function usePlayground() {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  return async function open({ config = { snippets: [] }, packages = {}, project } = {}) {
    const user = testUser({ "config.json": config });
    const install = (name, files) => user.output(["install", user.folder(name, files), "--yes"]);
    for (const [name, files] of Object.entries(packages)) await install(name, files);
    const host = await user.start({ cwd: project && user.folder("project", project) });

    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(host.url);
    const field = page.getByRole("textbox", { name: "Playground" });

    /** Types into the emptied field. ⇥ is Tab, ⏎ Enter, ⌫ Backspace, ↓ Down, → Right and ⎋ Escape. */
    async function type(keys) {
      await field.focus();
      await page.keyboard.press("Control+a");
      await page.keyboard.press("Delete");
      await typeOn(keys);
    }

    async function typeOn(keys) {
      const named = {
        "⇥": "Tab",
        "⏎": "Enter",
        "⌫": "Backspace",
        "↓": "ArrowDown",
        "→": "ArrowRight",
        "⎋": "Escape",
      };
      for (const key of keys)
        await (named[key] ? page.keyboard.press(named[key]) : page.keyboard.type(key));
    }

    const text = () => field.evaluate((element) => element.value ?? element.innerText);
    return {
      user,
      host,
      page,
      install,
      type,
      typeOn,
      text,
      rows: () => page.getByRole("option").allInnerTexts(),
      shows: (pattern) => expect.poll(() => page.locator("body").innerText()).toMatch(pattern),
      async gives(keys, expected) {
        await type(keys);
        await expect.poll(text).toBe(expected);
      },
    };
  };
}

/** A package whose code is `body`, run with the SDK's services in scope. */
export function extension(name, config, body) {
  return {
    "Config.json": {
      name,
      identifier: `com.example.${name.toLowerCase()}`,
      version: "1.0.0",
      main: "main.ts",
      ...config,
    },
    "main.ts": `import { defineExtension } from "@tabext/sdk";
export default defineExtension(async ({ commands, files, macros, options, sources, storage, ui }) => { ${body} });`,
  };
}
