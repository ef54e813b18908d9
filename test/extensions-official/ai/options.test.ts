import { describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../../support/browser.ts";
import { lacks } from "../../support/needs.ts";
import { testAiUser } from "./ai-user.ts";
import { CLAUDE_MODELS } from "./contracts.ts";

describe.skipIf(lacks("chromium"))("the options form", () => {
  test("sends the key only on request, lists the models, tests the connection, and reveals the header's name", async () => {
    const { user, server } = await testAiUser("anthropic");
    const host = await user.start();
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${host.url}#extensions/org.tabext.ai`);

    const model = page.getByLabel("Model", { exact: true });
    await model.focus();
    await page.getByRole("button", { name: "Fetch Models" }).click();
    await page.getByText("now offers 3 models").waitFor();
    await model.focus();
    const suggested = () => page.$$eval("datalist option", (all) => all.map(({ value }) => value));
    await expect.poll(suggested).toEqual(CLAUDE_MODELS);
    // The button's two pages, and nothing for either focus.
    expect(server.requests).toHaveLength(2);

    await page.getByRole("button", { name: "Test Connection" }).click();
    const connected = page.getByText("Connected: claude-sonnet-4-5 answered.");
    await connected.waitFor();
    await page.getByLabel("Provider", { exact: true }).selectOption("openai");
    await connected.waitFor({ state: "detached" });
    await page.getByLabel("Provider", { exact: true }).selectOption("anthropic");

    expect(await page.getByLabel("Header name").count()).toBe(0);
    await page.getByLabel("Send the key as").selectOption("custom");
    await page.getByLabel("Header name").waitFor();
  });
});
