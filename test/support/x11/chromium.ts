import { chromium } from "playwright-core";
import { findProgram } from "../../../host/os/programs.ts";
import { pageFields } from "./page-fields.ts";

const QUIET_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--disable-gpu",
  // Stray keys could search the web from the address bar.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

export const FIELDS = `
  <style>input, textarea, div { display: block; width: 500px; margin: 8px; font: 16px monospace }</style>
  <input id="input"><textarea id="textarea" rows="5"></textarea>
  <div id="editable" contenteditable style="white-space: pre-wrap; border: 1px solid"></div>
  <input id="password" type="password">`;

let opened = 0;

/** A Chromium window. The default page has `#input`, `#textarea`, `#editable` and `#password`. */
export async function launchChromium(screen, { html = FIELDS, args = [], env = {} } = {}) {
  const browser = await chromium.launch({
    executablePath: findProgram("chromium"),
    headless: false,
    args: [...QUIET_FLAGS, "--window-size=900,700", ...args],
    env: { PATH: process.env.PATH, HOME: screen.folder, LANG: "C.UTF-8", ...screen.env, ...env },
  });
  screen.onStop(() => browser.close());
  const page = await browser.newPage({ viewport: null });
  const title = `Page ${++opened}`;
  await page.setContent(`<!doctype html><meta charset="utf-8"><title>${title}</title>${html}`);
  return { browser, page, title };
}

/** The same on X11, with the focus. */
export async function openChromium(screen, options) {
  const { browser, page, title } = await launchChromium(screen, options);
  const window = await screen.findWindow(`^${title} `);
  await screen.activate(window);

  const evaluate = (selector, use) => page.$eval(selector, use);
  return { page, ...pageFields(screen, window, evaluate), close: () => browser.close() };
}
