import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { accessibilityFaults, launchBrowser } from "../support/browser.ts";
import { lacks } from "../support/needs.ts";
import { popupRow, popupView, startWindows } from "./support.ts";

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
  const styleOf = (selector, name) =>
    page
      .locator(selector)
      .first()
      .evaluate((element, key) => getComputedStyle(element)[key], name);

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

  test("the popup marks matches, reports clicks and the wheel, and leaves the keyboard in the field", async () => {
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
    expect(await page.locator("mark").textContent()).toBe("si");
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

  test.each([
    [{ fontSize: 20 }, ".popup", "fontSize", "20px"],
    [{ rowHeight: 44 }, ".popup-row", "height", "44px"],
    [{ rowPadding: 11 }, ".popup-row", "height", "40px"],
    [{ width: 600 }, ".popup", "width", "600px"],
    [{ detailWidth: 200 }, ".popup-detail", "width", "200px"],
    [{ material: "solid", fontColor: "#ff0000" }, ".popup-key", "color", "rgb(255, 0, 0)"],
    [{ material: "glass", fontColor: "#ff0000" }, ".popup-key", "color", "rgb(27, 27, 33)"],
    [{ material: "solid" }, ".popup", "backdropFilter", "none"],
    [{ material: "glass" }, ".popup", "backdropFilter", "blur(24px) saturate(1.6)"],
    [{ badgePalette: "minimal" }, ".popup-badge", "backgroundColor", "rgba(0, 0, 0, 0)"],
    [{ badgePalette: "saturated" }, ".popup-badge", "color", "rgb(255, 255, 255)"],
    [{ position: "top-left" }, ".floating", "left", "24px"],
  ])("the style %j takes effect", async (style, selector, name, expected) => {
    presenter.showPopup(popupView({ style }), CARET, record);
    expect(await styleOf(selector, name)).toBe(expected);
  });

  test("a badge keeps its own colour, with no inline style for WebKitGTK to leak", async () => {
    const rows = ["Snippet", "File", "Snippet"].map((badge) => popupRow("key", "Label", { badge }));
    presenter.showPopup(popupView({ rows }), CARET, record);
    const badges = page.locator(".popup-badge");
    await expect.poll(() => badges.count()).toBe(3);
    const [snippet, file, otherSnippet] = await badges.evaluateAll((all) =>
      all.map((badge) => getComputedStyle(badge).backgroundColor),
    );
    expect(otherSnippet).toBe(snippet);
    expect(file).not.toBe(snippet);
    expect(await page.locator(".popup [style*='--']").count()).toBe(0);
  });

  test("glass in a window of its own is a tint that lets the system's glass show", async () => {
    presenter.showPopup(popupView(), CARET, record);
    expect(await styleOf(".popup", "backgroundColor")).toMatch(/\/ 0\.94\)$/);
    const inOwnWindow = await page.locator(".popup").evaluate((popup) => {
      const copy = document.body.appendChild(popup.cloneNode());
      const { backgroundColor } = getComputedStyle(copy);
      copy.remove();
      return backgroundColor;
    });
    expect(inOwnWindow).toMatch(/\/ 0\.55\)$/);
  });

  test("the appearance follows the system until it is set", async () => {
    const theme = () => page.locator("html").getAttribute("data-theme");
    await page.emulateMedia({ colorScheme: "dark" });
    await expect.poll(theme).toBe("dark");
    ui.windows.setAppearance("light");
    await expect.poll(theme).toBe("light");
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
    expect(await page.locator(".popup-key").textContent()).toBe(MARKUP);
    expect(await page.locator("img[src=x], svg[onload]").count()).toBe(0);
    await page.keyboard.press("Escape");
    expect(await consent).toBe(false);
  });

  test("the bar draws icons, falls back on initials, and reports both buttons of the mouse", async () => {
    const buttons = [
      { id: "copy", title: "Copy", icon: "iconify:lucide:copy" },
      { id: "far", title: "Far Away", icon: "iconify:mdi:home" },
      { id: "broken", title: "Broken Image", icon: "data:image/png;base64,AAAA" },
    ];
    presenter.showBar({ buttons }, CARET, record);
    await page.locator(".bar iconify-icon[icon='lucide:copy']").waitFor();
    await expect.poll(() => page.locator(".bar .letters").allTextContents()).toEqual(["FA", "BI"]);
    await page.getByRole("button", { name: "Copy" }).click();
    await page.getByRole("button", { name: "Far Away" }).click({ button: "right" });
    await expect.poll(() => gestures).toEqual(["copy", false, "far", true]);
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
