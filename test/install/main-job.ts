import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import { launchBrowser } from "../support/browser.ts";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";
import { run } from "./support.ts";

const CONFIG = {
  snippets: [{ key: "year", abbreviation: "!y", expand: "It is {date:yyyy}." }],
};
const EXPANDED = /^It is 2\d\d\d\.$/;

/** Declares the tests that every install must pass. `command` gives its `tabext` once installed. */
export function doesItsMainJob(command) {
  function newUser() {
    const user = createUser({ "config.json": CONFIG }, command());
    onTestFinished(user.remove);
    return user;
  }

  test("it expands with a macro of a signed official extension", async () => {
    const user = newUser();
    expect(await user.output(["expand", ";;year"])).toMatch(EXPANDED);
    const signatures = (await user.json(["list"])).map(({ signature }) => signature);
    expect(new Set(signatures)).toEqual(new Set(["trusted"]));
  });

  test("a new TypeScript extension type-checks, passes its tests, installs and runs", async () => {
    const user = newUser();
    await user.output(["new", "sample"]);
    const tsc = sourcePath("node_modules/typescript/bin/tsc");
    await run(join(user.root, "sample"), [process.execPath, tsc, "--skipDefaultLibCheck"]);
    expect(await user.output(["test", "sample"])).toMatch(/[1-9] passed\.\n$/);
    await user.output(["install", "sample", "--yes"]);
    expect(await user.output(["expand", ";;hello"])).toBe("Hello, world!");
  });

  test.skipIf(lacks("chromium"))("with no display, it expands in the playground", async () => {
    const host = await newUser().start();
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(host.url);
    const field = page.getByRole("textbox", { name: "Playground" });
    await field.pressSequentially("!y");
    await expect.poll(() => field.inputValue()).toMatch(EXPANDED);
  });

  test.skipIf(lacks(...SCREEN_PACKAGES))("real keys open the popup, and Tab inserts", async () => {
    const screen = await startScreen();
    onTestFinished(() => screen.stop());
    await newUser().start({ env: screen.env });
    const app = await screen.openGtk();
    await app.focus("entry");
    await screen.type(";;year");
    await screen.findWindow("Tabext popup");
    await screen.press("Tab");
    await expect.poll(() => app.text("entry")).toMatch(EXPANDED);
  });
}
