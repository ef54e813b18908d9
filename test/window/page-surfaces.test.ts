import { beforeAll, describe, expect, test } from "vitest";
import { Emitter } from "../../host/base/emitter.ts";
import { popupView } from "../panels/support.ts";
import { launchBrowser } from "../support/browser.ts";
import { lacks } from "../support/needs.ts";
import { startWindows } from "./support.ts";

const CARET = { x: 116, y: 84, width: 1, height: 10 };

/** macOS's shell cannot run here, so Chromium's pages stand for its windows. The bar's is on a Retina screen. */
function windowsIn(browser) {
  const [opened, shown] = [new Map(), {}];
  async function open(kind, url) {
    const page = await browser.newPage({ deviceScaleFactor: kind === "bar" ? 2 : 1 });
    await page.goto(url);
    return page;
  }
  return {
    opened,
    shown,
    available: true,
    display: { screens: [{ x: 0, y: 25, width: 1440, height: 800 }], scale: 1 },
    events: new Emitter(),
    load: (kind, url) => opened.has(kind) || opened.set(kind, open(kind, url)),
    show: (kind, bounds) => (shown[kind] = bounds),
    hide: async (kind) => void delete shown[kind],
    restart() {},
  };
}

describe.skipIf(lacks("chromium"))("panels in the shell's pages", () => {
  let pages, presenter;
  const gestures = [];
  const record = (gesture) => gestures.push(gesture);
  const sizeOfCanvas = async (kind) =>
    (await pages.opened.get(kind))
      .locator("canvas")
      .evaluate(({ width, clientWidth }) => [width, clientWidth]);

  beforeAll(async () => {
    const browser = await launchBrowser();
    pages = windowsIn(browser);
    const { windows, server } = await startWindows({ pages, start() {} });
    ({ presenter } = windows);
    windows.start();
    return () => Promise.all([browser.close(), server.close()]);
  });

  test("the popup's window is placed once its page has the picture, and takes clicks", async () => {
    presenter.showPopup(popupView(), CARET, record);
    await expect.poll(() => pages.shown.popup).toMatchObject({ x: 100, y: 100, width: 782 });
    await (await pages.opened.get("popup")).getByRole("option", { name: "sig" }).click();
    await expect.poll(() => gestures.splice(0)).toEqual([{ type: "accept", row: 1 }]);
  });

  test("each is painted for the density of its own screen", async () => {
    presenter.showBar(
      { buttons: [{ id: "a", title: "Cut", icon: "lucide:scissors" }] },
      CARET,
      record,
    );
    await expect.poll(() => sizeOfCanvas("bar")).toEqual([84, 42]);
    await expect.poll(() => sizeOfCanvas("popup")).toEqual([782, 782]);
  });

  test("one that is hidden at once is never shown, and one that is not loaded yet comes", async () => {
    presenter.hideBar();
    presenter.showBar({ buttons: [{ id: "a", title: "Act" }] }, CARET, record);
    presenter.hideBar();
    presenter.notify({ severity: "info", title: "AI", message: "Done", text: "Answer" });
    await expect.poll(() => Object.keys(pages.shown).sort()).toEqual(["notices", "popup"]);
  });

  test("what was on show comes back after the shell has died", async () => {
    for (const page of await Promise.all(pages.opened.values())) await page.close();
    pages.opened.clear();
    for (const kind of Object.keys(pages.shown)) delete pages.shown[kind];
    pages.events.emit({ type: "ended" });
    await expect.poll(() => Object.keys(pages.shown).sort()).toEqual(["notices", "popup"]);
  });
});
