import { truncateSync } from "node:fs";
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { readHome } from "../extensions-official/snippets/support/library.ts";
import { useWindows } from "../extensions-official/snippets/support/window.ts";
import { lacks } from "../support/needs.ts";
import { testServer } from "../support/resources.ts";
import { cappedUser, endless, hugeFile, install, slowTest, times } from "./capped.ts";

describe.skipIf(lacks("chromium"))("the window of a capped host", () => {
  const openWindow = useWindows();
  const lengthOf = async (locator) => (await locator.first().textContent()).length;
  const goTo = (page, route) => page.evaluate((to) => (location.hash = to), route);

  async function typeInPlayground(page, keys) {
    await page.getByRole("textbox", { name: "Playground" }).focus();
    await page.keyboard.type(keys);
  }

  test.each([
    ["too many bytes", (folder) => hugeFile(folder, "huge.csv")],
    [
      "too many files",
      () =>
        times(5001, (at) => ({ name: `${at}.csv`, mimeType: "text/csv", buffer: Buffer.alloc(0) })),
    ],
  ])("refuses %s at once", async (_what, filesIn) => {
    const user = cappedUser();
    const page = await openWindow(user);
    await page.locator("input[type=file]").setInputFiles(filesIn(user.root));
    await page.getByText("That is more than 64 MB or 5000 files").waitFor();
  });

  slowTest("takes a drop of the largest size, and names what is wrong with it", async () => {
    const user = cappedUser();
    const path = hugeFile(user.root, "large.csv");
    truncateSync(path, 64 * 2 ** 20);
    const page = await openWindow(user);
    await page.locator("input[type=file]").setInputFiles(path);
    await page.getByText("32 MB").first().waitFor();
  });

  test("shows the last of a flood of notices, cut short", async () => {
    const user = cappedUser({}, { seconds: 10 });
    await install(
      user,
      { commands: [{ id: "flood", title: "Flood", hotkey: "ctrl+alt+k" }] },
      `tabext.commands.register("flood", async () => {
        const post = (at) => tabext.ui.notify(at + " " + "x".repeat(9000), "error");
        await Promise.all(times(1500, post));
      });`,
    );
    const page = await openWindow(user);
    await typeInPlayground(page, ";;");
    // Once the popup shows, the page knows the hotkeys too.
    await page.locator(".popup").waitFor();
    await page.keyboard.press("Control+Alt+k");
    await page.locator(".notices p", { hasText: "1499 x" }).waitFor();
    expect(await page.getByRole("alert").count()).toBe(3);
    expect(await lengthOf(page.locator(".notices p", { hasText: "1499 x" }))).toBe(2000);
  });

  test("cuts a preview, a form's preview and a comparison", async () => {
    const long = "x ".repeat(500_000);
    const snippets = [{ key: "long", expand: `{fill:Name}${long}` }];
    const user = cappedUser({ "config.json": { snippets } });
    await install(
      user,
      { commands: [{ id: "ask", title: "Ask", hotkey: "ctrl+alt+k" }] },
      `const text = "y ".repeat(5e6);
      const comparison = { before: text, after: text };
      tabext.commands.register("ask", () => tabext.ui.confirm({ title: "Sure?", comparison }));`,
    );
    const page = await openWindow(user);
    await typeInPlayground(page, ";;long");
    const preview = page.getByRole("group", { name: "Preview" }).locator("p");
    await expect.poll(() => lengthOf(preview)).toBe(4000);
    await page.keyboard.press("Tab");
    const form = page.getByRole("dialog", { name: "long" });
    await expect.poll(() => lengthOf(form.locator(".quoted"))).toBe(5000);
    await page.keyboard.press("Escape");
    await form.waitFor({ state: "detached" });
    await typeInPlayground(page, " ");
    await page.keyboard.press("Control+Alt+k");
    expect(await lengthOf(page.getByRole("region", { name: "After" }))).toBe(20_000 + "…".length);
  });

  test("lists only so many problems, used items and suggestions", async () => {
    const use = { source: "org.tabext.snippets/config", sourceTitle: "S", count: 1 };
    const uses = times(5000, (at) => ({ ...use, key: `k${at}`, lastUsed: at, keystrokesSaved: 1 }));
    const user = cappedUser({ "usage.json": { version: 1, uses } });
    await install(
      user,
      { options: [{ identifier: "pick", type: "string", label: "Pick" }] },
      `tabext.options.suggest("pick", async () => times(500_000, String));
      const problems = times(100, (at) => ({ severity: "warning", message: "Fault " + at }));
      for (const group of "abcde") await tabext.ui.setProblems(group, problems);`,
    );
    const page = await openWindow(user);
    await goTo(page, "extensions/com.example.probe");
    await page.getByLabel("Pick", { exact: true }).focus();
    await expect.poll(() => page.locator("datalist option").count()).toBe(1000);
    await goTo(page, "problems");
    await page.getByText("And 300 more").waitFor();
    await goTo(page, "statistics");
    await expect.poll(() => page.locator("tbody tr").count()).toBe(100);
  });

  test("keeps the last 5,000 records of use", async () => {
    const use = { source: "org.tabext.snippets/config", sourceTitle: "S", count: 1 };
    const uses = times(5000, (at) => ({ ...use, key: `k${at}`, lastUsed: at, keystrokesSaved: 1 }));
    const snippets = [{ key: "new", abbreviation: "!n", expand: "text" }];
    const user = cappedUser({ "usage.json": { version: 1, uses }, "config.json": { snippets } });
    await typeInPlayground(await openWindow(user), "!n");
    const keys = () => JSON.parse(readHome(user, "usage.json")).uses.map(({ key }) => key);
    await expect.poll(keys).toContain("new");
    expect([keys().length, keys().at(-1)]).toEqual([5000, "k1"]);
  });

  slowTest("gives up on a sign-in page that never answers", async () => {
    const user = cappedUser();
    const server = await testServer();
    const folder = user.folder("Service.popclipext", {
      "Config.json": { name: "Service", identifier: "com.example.service", module: "main.js" },
      "main.js": `exports.auth = (_info, flow) => flow("${server.url}");
        exports.action = (_input, options) => options.authsecret;`,
    });
    await user.output(["install", folder, "--yes"]);
    const page = await openWindow(user);
    await goTo(page, "extensions/com.example.service");
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByText("300 s").waitFor({ timeout: 400_000 });
  });

  test("gives up on an icon that never ends, and on one that never comes", async () => {
    const ended = [];
    const server = await testServer(({ url }, response) => {
      response.on("close", () => ended.push(url));
      if (url.startsWith("/endless")) Readable.from(endless(Buffer.alloc(2 ** 16))).pipe(response);
    });
    const snippets = ["endless", "silent"].map((set) => ({
      key: `icon-${set}`,
      expand: "x",
      icon: `iconify:${set}:a`,
    }));
    const user = cappedUser({ "config.json": { snippets } });
    const page = await openWindow(user, { env: { TABEXT_ICON_API: server.url } });
    await typeInPlayground(page, ";;icon-");
    await expect.poll(() => ended).toEqual(["/endless.json?icons=a", "/silent.json?icons=a"]);
    expect(await page.getByRole("option").count()).toBe(2);
  });
});
