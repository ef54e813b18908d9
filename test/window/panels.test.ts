import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { fieldWith } from "../../host/engine/popup/search-field.ts";
import { popupRow, popupView } from "../panels/support.ts";
import { accessibilityFaults, launchBrowser } from "../support/browser.ts";
import { lacks } from "../support/needs.ts";
import { startWindows } from "./support.ts";

const CARET = { x: 300, y: 100, width: 1, height: 20 };
const MARKUP = `<img src=x onerror="document.title='ran'"></script>`;
const CONSENT = {
  name: "Weather",
  identifier: "com.example.weather",
  version: "2.0.0",
  replaces: "1.0.0",
  signature: "untrusted",
  publisher: "ab12 cd34",
  permissions: [{ text: "Read the clipboard", isNew: true }],
  warnings: ["Its publisher is unknown."],
};

describe.skipIf(lacks("chromium"))("panels, in Chromium", () => {
  let ui, page, presenter;
  const gestures = [];
  const record = (...gesture) => gestures.push(...gesture);
  /** The colour on a panel's canvas, a few pixels from its top. */
  const groundOf = (panel) =>
    page
      .locator(`${panel} canvas`)
      .evaluate((canvas) => [
        ...canvas.getContext("2d").getImageData(canvas.width / 2, 4, 1, 1).data,
      ]);

  beforeAll(async () => {
    const browser = await launchBrowser();
    ui = await startWindows();
    ({ page, presenter } = await ui.openTab(browser));
    return () => Promise.all([browser.close(), ui.server.close()]);
  });
  afterEach(async () => {
    presenter.hidePopup();
    presenter.hideBar();
    gestures.length = 0;
    await expect.poll(() => page.locator(".popup, .bar, .dialog").count()).toBe(0);
  });

  test("the popup reports clicks and the wheel, and leaves the keyboard in the field", async () => {
    const rows = [popupRow("", "Signature", { key: { text: "sig", matches: [[0, 2]] } })];
    const categories = [
      { id: "git", title: "Git", icon: "lucide:git-branch", count: 2, state: "ready" },
    ];
    const project = { root: "/a", name: "alpha", needsTrust: true };
    const otherProjects = [{ root: "/b", name: "beta" }];
    presenter.showPopup(
      popupView({ rows, firstRow: 4, categories, project, otherProjects }),
      CARET,
      record,
    );
    await page.getByRole("option", { name: "sig, Signature", selected: false }).waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByRole("option").click();
    await page.mouse.wheel(0, 64);
    await expect.poll(() => gestures).toHaveLength(2);
    for (const name of ["Git", "Trust this folder", "alpha"])
      await page.getByRole("button", { name }).click();
    await page.getByRole("option", { name: "beta" }).click();
    await expect
      .poll(() => gestures)
      .toEqual([
        { type: "accept", row: 4 },
        { type: "scroll", rows: 2 },
        { type: "category", id: "git" },
        { type: "trust" },
        { type: "project", root: "/b" },
      ]);
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe("Playground");
  });

  test("the picture follows the system's appearance until one is set, and glass is see-through", async () => {
    const theme = () => page.locator("html").getAttribute("data-theme");
    presenter.showPopup(popupView({ style: { material: "solid" } }), CARET, record);
    await expect.poll(() => groundOf(".popup")).toEqual([255, 255, 255, 255]);
    await page.emulateMedia({ colorScheme: "dark" });
    await expect.poll(theme).toBe("dark");
    await expect.poll(() => groundOf(".popup")).toEqual([25, 25, 29, 255]);
    ui.windows.setAppearance("light");
    await expect.poll(theme).toBe("light");
    presenter.showPopup(popupView(), CARET, record);
    await expect.poll(() => groundOf(".popup")).toEqual([255, 255, 255, 240]);
  });

  test("on a dense screen, the picture has a pixel for each of the screen's", async () => {
    const dense = await ui.openTab(page.context().browser(), { deviceScaleFactor: 2 });
    dense.presenter.showPopup(popupView({ style: { width: 600 } }), CARET, record);
    const canvas = dense.page.locator(".popup canvas");
    expect(await canvas.evaluate(({ width, clientWidth }) => [width, clientWidth])).toEqual([
      1200, 600,
    ]);
    await dense.page.getByRole("option", { name: "sig" }).click();
    await expect.poll(() => gestures).toEqual([{ type: "accept", row: 1 }]);
    await dense.page.close();
  });

  test("the palette reports text, an input method's work and keys, and a click beside it", async () => {
    presenter.showPalette({ ...popupView(), field: fieldWith("") }, record);
    await page.getByRole("combobox", { name: "Search" }).waitFor();
    await page.keyboard.type("a");
    const browser = await page.context().newCDPSession(page);
    await browser.send("Input.imeSetComposition", {
      text: "にほ",
      selectionStart: 2,
      selectionEnd: 2,
    });
    await browser.send("Input.insertText", { text: "日本" });
    await page.keyboard.press("ArrowDown");
    await page.mouse.click(2, 2);
    await expect.poll(() => gestures.at(-1)).toEqual({ type: "dismiss" });
    const told = gestures.map(
      ({ text, input }) => input?.text ?? input?.combo.key ?? (text && `(${text})`),
    );
    expect(told.filter((each) => each && each !== "(日本)")).toEqual([
      "a",
      "(にほ)",
      "日本",
      "Down",
    ]);
    await presenter.hidePalette();
    await page.locator(".palette").waitFor({ state: "detached" });
  });

  test("markup in any name, label or icon stays text", async () => {
    const icon = `svg:<svg onload="top.document.title='ran'"/>`;
    const rows = [popupRow(MARKUP, MARKUP, { icon, badge: MARKUP, abbreviation: MARKUP })];
    presenter.showPopup(popupView({ rows, query: MARKUP, errors: [MARKUP] }), CARET, record);
    presenter.showBar({ buttons: [{ id: "a", title: MARKUP }] }, CARET, record);
    const consent = presenter.consent({
      ...CONSENT,
      name: MARKUP,
      description: MARKUP,
      icon: MARKUP,
    });
    await page.getByRole("heading", { name: `Update ${MARKUP}?` }).waitFor();
    expect(await page.locator("[role=option]").textContent()).toContain(MARKUP);
    expect(await page.locator("img[src=x], svg[onload]").count()).toBe(0);
    await page.keyboard.press("Escape");
    expect(await consent).toBe(false);
  });

  test("the bar reports both buttons of the mouse, and the keyboard's too", async () => {
    const buttons = [
      { id: "copy", title: "Copy", icon: "iconify:lucide:copy" },
      { id: "far", title: "Far Away" },
    ];
    presenter.showBar({ buttons }, CARET, record);
    await page.getByRole("button", { name: "Copy" }).click();
    await page.getByRole("button", { name: "Far Away" }).click({ button: "right" });
    await page.getByRole("button", { name: "Far Away" }).press("Enter");
    await expect.poll(() => gestures).toEqual(["copy", false, "far", true, "far", false]);
  });

  test("a form starts from its defaults, previews as it is typed in, and Enter answers", async () => {
    const fields = [
      { id: "to", label: "Reader", default: "team" },
      { id: "tone", label: "Tone", type: "choice", choices: ["warm", "dry"], default: "dry" },
      { id: "body", label: "Body", type: "multiline" },
    ];
    const preview = async ({ to, tone }) => `For ${to}, ${tone}`;
    const answer = presenter.prompt({ title: "Reply", from: "Macros", fields, preview });
    await page.getByText("For team, dry").waitFor();
    await page.keyboard.type("all");
    await page.getByText("For all, dry").waitFor();
    expect(await page.getByLabel("Tone").inputValue()).toBe("dry");
    expect(await accessibilityFaults(page)).toEqual([]);
    for (const key of ["Tab", "w", "Tab", "a", "Shift+Enter", "b", "Enter"])
      await page.keyboard.press(key);
    expect(await answer).toEqual({ to: "all", tone: "warm", body: "a\nb" });
  });

  test("a form's preview shows a text of a dozen lines whole", async () => {
    const preview = async () => Array.from({ length: 12 }, (_, n) => `Line ${n}`).join("\n");
    const answer = presenter.prompt({ title: "Long", from: "Macros", fields: [], preview });
    const shown = page.getByRole("status", { name: "Preview" }).getByText("Line 11");
    expect(await shown.evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
    await page.keyboard.press("Escape");
    await answer;
  });

  test("dialogs wait their turn, and one that is withdrawn goes", async () => {
    const withdrawal = new AbortController();
    const first = presenter.prompt({ title: "First", from: "A", fields: [] }, withdrawal.signal);
    const comparison = { before: ";;sum", after: "Summarise" };
    const second = presenter.confirm({
      title: "Second",
      from: "B",
      comparison,
      checkbox: "Never ask",
    });
    await page.getByRole("heading", { name: "First" }).waitFor();
    withdrawal.abort();
    expect(await first).toBeUndefined();
    await page.getByLabel("Never ask").check();
    expect(await page.getByRole("region", { name: "After" }).textContent()).toBe("Summarise");
    await page.keyboard.press("Enter");
    expect(await second).toEqual({ confirmed: true, checked: true });
  });

  test("a stray Enter does not consent, and the button does", async () => {
    const declined = presenter.consent(CONSENT);
    await page.getByText("ab12 cd34").waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.keyboard.press("Enter");
    expect(await declined).toBe(false);
    await page.locator(".consent").waitFor({ state: "detached" });
    const agreed = presenter.consent(CONSENT);
    await page.getByRole("button", { name: "Update" }).click();
    expect(await agreed).toBe(true);
  });

  test("a notice copies the whole of a text that it shows in part, and progress can be cancelled", async () => {
    const text = "long ".repeat(2000);
    presenter.notify({ severity: "info", title: "AI", message: "Not inserted.", text });
    await page.getByRole("button", { name: "Copy" }).click();
    await expect.poll(() => ui.copied).toEqual([text]);
    const remove = presenter.showProgress("Asking", CARET, () => remove());
    await page.getByRole("button", { name: "Cancel" }).click();
    await page.locator(".progress").waitFor({ state: "detached" });
  });

  test("without a shell, the desktop's dialogs go to a tab, and closing it declines", async () => {
    const other = await ui.openTab(page.context().browser());
    const consent = ui.windows.presenter.consent(CONSENT);
    await other.page.getByText("Read the clipboard").waitFor();
    await other.page.close();
    expect(await consent).toBe(false);
  });
});
