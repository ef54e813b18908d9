import axe from "axe-core";
import { chromium } from "playwright-core";
import { findProgram } from "../../host/os/programs.ts";

/** As long as every other wait in the tests. Playwright's own is half that. */
const PATIENCE_MS = 60_000;

export async function launchBrowser() {
  const browser = await chromium.launch({
    executablePath: findProgram("chromium"),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
      "--no-first-run",
    ],
  });
  return browser.on("context", (context) => context.setDefaultTimeout(PATIENCE_MS));
}

/** What axe-core finds wrong with a page, one line for each element. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ iframes: false }));
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
