import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "../../../support/browser.ts";

/** Gives the way to open a user's window in a Chromium that the file's tests share. */
export function useWindows() {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  return async function openWindow(user, { env, host, ...options } = {}) {
    const { url } = host ?? (await user.start({ env }));
    const page = await browser.newPage({ viewport: { width: 1100, height: 720 }, ...options });
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(url);
    // The page first picks a route of its own, which would take the place of a test's.
    await page.waitForURL(/#./);
    return page;
  };
}

async function viewOf(page, title) {
  const frame = await (await page.waitForSelector(`iframe[title="${title}"]`)).contentFrame();
  const button = (name) => frame.getByRole("button", { name, exact: true });
  return {
    page,
    frame,
    button,
    field: (name) => frame.getByLabel(name, { exact: true }),
    row: (name) => frame.getByRole("listbox").getByRole("option", { name }),
    shelf: (name) => frame.getByRole("navigation").getByRole("button", { name }),
    sees: (text) => frame.getByText(text).first().waitFor(),
    async save() {
      await page.keyboard.press("Control+s");
      await frame.getByText("Saved", { exact: true }).waitFor();
    },
  };
}

export async function editorIn(page) {
  await page.getByRole("navigation").getByRole("button", { name: "Snippets" }).click();
  const editor = await viewOf(page, "Snippets");
  await editor.frame.getByRole("heading", { level: 2 }).first().waitFor();
  return editor;
}

export async function settingsIn(page) {
  await page.getByRole("navigation").getByRole("button", { name: "Settings" }).click();
  await page.getByText("Backup and sync").first().click();
  return viewOf(page, "Backup and sync");
}

/** With no window shell, the host asks for a path in a form. */
export async function answerPath(page, path) {
  await page.getByRole("dialog").getByRole("textbox").fill(path);
  await page.keyboard.press("Enter");
}
