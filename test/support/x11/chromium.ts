import { chromium } from "playwright-core";
import { findProgram } from "../../../host/system/find-program.ts";
import { until } from "./waiting.ts";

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

const FIELDS = `
  <style>input, textarea, div { display: block; width: 500px; margin: 8px; font: 16px monospace }</style>
  <input id="input"><textarea id="textarea" rows="5"></textarea>
  <div id="editable" contenteditable style="white-space: pre-wrap; border: 1px solid"></div>
  <input id="password" type="password">`;

let opened = 0;

/** A Chromium window. The default page has `#input`, `#textarea`, `#editable` and `#password`. */
export async function openChromium(screen, { html = FIELDS, args = [], env = {} } = {}) {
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
  const window = await screen.findWindow(`^${title} `);
  await screen.activate(window);

  /** An element's place on the screen. */
  const bounds = (selector) =>
    page.$eval(selector, (element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const border = (outerWidth - innerWidth) / 2;
      const top = screenY + outerHeight - innerHeight - border;
      return { x: Math.round(screenX + border + x), y: Math.round(top + y), width, height };
    });

  return {
    page,
    window,
    bounds,
    text: (selector) => page.$eval(selector, (field) => field.value ?? field.innerText),
    clear: (selector) =>
      page.$eval(selector, (field) => {
        field["value" in field ? "value" : "textContent"] = "";
      }),
    /** Clicks at the field's right end, as only a real click is sure to leave the address bar. */
    async focus(selector) {
      await screen.activate(window);
      await page.$eval(selector, (field) => {
        field.clicked = false;
        field.addEventListener("mouseup", () => (field.clicked = true), { once: true });
      });
      const clickArrives = async () => {
        const { x, y, width, height } = await bounds(selector);
        await screen.click(Math.round(x + width - 30), Math.round(y + height / 2));
        const clicked = () => page.$eval(selector, (field) => field.clicked);
        return until(clicked, "a click", 1000).catch(() => false);
      };
      await until(clickArrives, `the focus in ${selector}`);
    },
    close: () => browser.close(),
  };
}
