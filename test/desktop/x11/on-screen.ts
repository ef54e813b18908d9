import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { X11Desktop } from "../../../host/desktop/x11/x11-desktop.ts";
import { startScreen } from "../../support/x11.ts";
import { openKeyboard } from "../../support/x11/hardware.ts";
import { erasing, recorder, TYPED } from "../contract.ts";

/** Gives each test of a suite a started desktop, with the focus in an empty GTK entry. */
export function onScreen() {
  const now = {
    edit: (erased, ...steps) => now.desktop.edit(() => ({ erase: erasing(erased), steps })),
    /** The same with keys, as far as the layout has them. */
    editByKeys: (erased, ...steps) =>
      now.desktop.edit(() => ({ erase: erasing(erased), steps, delivery: TYPED })),
    hears: (text) => expect.poll(() => now.heard.typed).toBe(text),
    shows: (text, field) => expect.poll(() => now.gtk.text(field)).toBe(text),
    focusIsOn: (window) => expect.poll(() => now.desktop.focus()?.window).toBe(window),
  };
  beforeAll(async () => {
    now.screen = await startScreen();
    now.gtk = await now.screen.openGtk();
    now.keyboard = await openKeyboard(now.screen);
  });
  beforeEach(async () => {
    await now.gtk.call("closeWindows");
    await now.gtk.setText("");
    await now.gtk.focus();
    now.heard = recorder();
    now.desktop = new X11Desktop({ PATH: process.env.PATH, ...now.screen.env });
    await now.desktop.start(now.heard);
  });
  afterEach(() => now.desktop.stop());
  afterAll(() => now.screen.stop());
  return now;
}
