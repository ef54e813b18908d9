import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { SCREEN_PACKAGES, startScreen } from "../../support/x11.ts";
import { editorIn, useWindows } from "./support/window.ts";

describe.skipIf(lacks(...SCREEN_PACKAGES))("from a first launch", () => {
  const openWindow = useWindows();
  let screen;
  beforeAll(async () => (screen = await startScreen()));
  afterAll(() => screen?.stop());

  test("a rich snippet is made, used in other apps, deleted, restored and synced", async () => {
    const user = testUser();
    const editor = await editorIn(await openWindow(user, { env: screen.env }));
    const { page, button, field, row, shelf, sees, save } = editor;
    await button("New snippet").click();
    await field("Title").fill("Quote");
    await field("Abbreviation").fill(";q");
    await field("Rich").check();
    await field("Content").press("Control+b");
    await page.keyboard.type("Said: {clipboard}");
    await save();

    await screen.copy("<i>&");
    const browser = await screen.openChromium();
    await browser.focus("#editable");
    await screen.type(";q");
    const bold = () => browser.page.locator("#editable strong").allInnerTexts();
    await expect.poll(bold).toEqual(["Said: <i>&"]);
    const app = await screen.openGtk();
    await screen.type(";q");
    await expect.poll(() => app.text()).toBe("Said: <i>&");

    await button("Delete").click();
    await shelf("Recently Deleted 1").click();
    await screen.type(" ;q.");
    await expect.poll(() => app.text()).toBe("Said: <i>& ;q.");
    await row("Quote").click();
    await button("Restore").click();
    await sees("Nothing deleted");
    await screen.type(" ;q");
    await expect.poll(() => app.text()).toBe("Said: <i>& ;q. Said: <i>&");

    const second = testUser();
    for (const home of [user, second]) await home.output(["sync", user.folder("shared")]);
    expect(await second.output(["expand", ";q", "--clipboard", "hi"])).toBe("Said: hi");
  });
});
