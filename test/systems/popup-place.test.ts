import { describe, expect, test } from "vitest";
import { until } from "../support/x11.ts";
import { openKate, openTextEditor } from "./apps/editors.ts";
import { openFirefox } from "./apps/firefox.ts";
import { openWriter } from "./apps/office.ts";
import { lacksApps, useDesk } from "./desk.ts";

/** The popup's corner lies this far from a point inside the caret. */
const FROM_CARET = { x: -16, y: 12 };
const APP_CORNER = { x: 140, y: 120 };
const POPUP_WIDTH = 782;
const DOUBLE = { GDK_SCALE: "2", QT_SCALE_FACTOR: "2" };

const SCALES = {
  "as it comes": { scale: 1 },
  "with GDK_SCALE=2": { scale: 2, env: DOUBLE },
  "with Xft.dpi too": {
    scale: 2,
    env: { ...DOUBLE, GDK_DPI_SCALE: "0.5", QT_FONT_DPI: "96" },
    dpi: 192,
  },
};

/** The page's own measures differ by scale, so the click that leaves the address bar is by ours. */
function inTextarea(screen, browser) {
  async function enter() {
    const hasKeyboard = () => browser.evaluate("textarea", () => document.hasFocus());
    await until(async () => {
      await screen.xdotool("mousemove", "--window", browser.window, 700, 600, "click", 1);
      return hasKeyboard();
    }, "the focus in the page");
    await browser.evaluate("textarea", (field) => field.focus());
  }
  return { ...browser, text: () => browser.text("textarea"), enter };
}
const html = '<textarea rows="5" style="margin: 40px; font: 16px monospace" cols="40"></textarea>';

const APPS = {
  "GTK 3": async (screen) => {
    const gtk = await screen.openGtk();
    return { ...gtk, text: () => gtk.text("view"), enter: () => gtk.focus("view") };
  },
  "GTK 4": openTextEditor,
  Qt: openKate,
  Writer: openWriter,
  Firefox: async (screen) => inTextarea(screen, await openFirefox(screen, { html })),
  Chromium: async (screen) => inTextarea(screen, await screen.openChromium({ html })),
};

describe.skipIf(lacksApps).each(Object.entries(SCALES))(
  "the popup %s",
  (_name, { scale, env, dpi }) => {
    const desk = useDesk(async () => undefined, {
      size: "2800x1700",
      settings: { appearance: "dark", bar: "off" },
      async prepare(screen) {
        Object.assign(screen.env, env);
        if (dpi) await screen.run("sh", ["-c", `echo "Xft.dpi: ${dpi}" | xrdb -nocpp -merge`]);
      },
    });

    async function popupBounds() {
      const popup = await desk.screen.findWindow("^Tabext popup$");
      const report = await desk.screen.run("xwininfo", ["-id", popup]);
      const read = (label) => Number(new RegExp(`${label}: +(-?\\d+)`).exec(report)[1]);
      return {
        x: read("Absolute upper-left X"),
        y: read("Absolute upper-left Y"),
        width: read("Width"),
      };
    }

    const lines = (middle) =>
      `First line of the text\nThe caret is ${middle} in here\nLast line of the text`;

    /** Opens the popup, and clicks where it takes the caret to be. That should bring it back there. */
    async function tryPopup(app) {
      const { screen } = desk;
      await app.enter();
      await screen.press("ctrl+a", "Delete");
      await screen.xdotool("mousemove", 5, 5);
      await screen.type(lines(""));
      await until(async () => (await app.text()) === lines(""), "the text");
      await screen.press("Up", "End", ...Array(" in here".length).fill("Left"));
      await screen.type(";;", 200);
      const { x, y, width } = await popupBounds();
      // Away, so that a click that misses the field does not look right.
      await screen.press("Escape", "ctrl+Home");
      if (x < APP_CORNER.x) return { miss: "It opened at the pointer." };
      await screen.click(x - FROM_CARET.x, y - FROM_CARET.y - 2 * scale);
      await screen.type("Z");
      await until(async () => (await app.text()).includes("Z"), "the mark");
      const miss = Math.abs((await app.text()).indexOf("Z") - lines(";;").indexOf(";;") - 2);
      return { miss, width };
    }

    test.each(Object.entries(APPS))("opens at the caret in %s", async (_app, open) => {
      const app = await open(desk.screen);
      await desk.screen.xdotool("windowmove", app.window, APP_CORNER.x, APP_CORNER.y);
      // The popup does not wait for an app that is slow to answer, so on a busy machine it takes tries.
      await expect
        .poll(() => tryPopup(app))
        .toEqual({
          // Kate counts its margin twice, which is four characters.
          miss: expect.toBeOneOf([0, 1, 2, 3, 4, 5]),
          width: expect.closeTo(POPUP_WIDTH * scale, -2),
        });
    });
  },
);
