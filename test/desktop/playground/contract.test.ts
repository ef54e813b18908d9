import { beforeAll, describe, expect, onTestFinished } from "vitest";
import { PlaygroundDesktop } from "../../../host/desktop/playground/playground-desktop.ts";
import { launchBrowser } from "../../support/browser.ts";
import { lacks } from "../../support/needs.ts";
import { startWindows } from "../../window/support.ts";
import { desktopContract } from "../contract.ts";

describe.skipIf(lacks("chromium"))("the playground, in Chromium", () => {
  let browser, ui;
  beforeAll(async () => {
    [browser, ui] = await Promise.all([launchBrowser(), startWindows()]);
    return () => Promise.all([browser.close(), ui.server.close()]);
  });

  desktopContract(async () => {
    let desktop;
    let hasFocus = false;
    const stopListening = ui.windows.tabOpened.on(({ link }) => {
      desktop = new PlaygroundDesktop((command) => link.send("playground", command));
      link.serve({
        playground(report) {
          desktop.receive(report);
          hasFocus ||= report.type === "focus";
        },
      });
    });
    const { page } = await ui.openTab(browser);
    stopListening();
    onTestFinished(() => page.close());
    await expect.poll(() => hasFocus).toBe(true);

    const field = page.getByRole("textbox", { name: "Playground" });
    async function type(text, delay) {
      for (const character of text) {
        await page.keyboard.press(character === "\t" ? "Tab" : character, { delay });
      }
    }
    return {
      desktop,
      type,
      press: (name) => page.keyboard.press(name),
      text: () => field.inputValue(),
      click: () => field.click(),
      selectFirstWord: () => field.dblclick({ position: { x: 30, y: 24 } }),
    };
  });
});
