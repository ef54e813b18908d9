import { afterAll, beforeAll, describe } from "vitest";
import { X11Desktop } from "../../../host/desktop/x11/x11-desktop.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES, startScreen } from "../../support/x11.ts";
import { X_NAMES } from "../../support/x11/hardware.ts";
import { desktopContract } from "../contract.ts";

describe.skipIf(lacks(...SCREEN_PACKAGES))("the X11 desktop", () => {
  let screen;
  beforeAll(async () => {
    screen = await startScreen();
  });
  afterAll(() => screen.stop());

  async function hands(bounds, text) {
    const { x, y } = await bounds;
    return {
      desktop: new X11Desktop(screen.env),
      type: screen.type,
      press: (key) => screen.press(X_NAMES[key] ?? key),
      text,
      click: () => screen.click(x + 200, y + 40),
      selectFirstWord: () => screen.click(x + 20, y + 10, 2),
    };
  }

  describe("in GTK", () => {
    let gtk;
    desktopContract(async () => {
      gtk ??= await screen.openGtk();
      await gtk.setText("", "view");
      await gtk.focus("view");
      return hands(gtk.bounds("view"), () => gtk.text("view"));
    });
  });

  describe("in Chromium", () => {
    let browser;
    desktopContract(async () => {
      browser ??= await screen.openChromium({ env: { ACCESSIBILITY_ENABLED: "1" } });
      await browser.clear("#textarea");
      await browser.focus("#textarea");
      return hands(browser.bounds("#textarea"), () => browser.text("#textarea"));
    });
  });
});
