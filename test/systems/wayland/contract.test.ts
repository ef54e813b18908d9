import { setTimeout as sleep } from "node:timers/promises";
import { describe } from "vitest";
import { MixedDesktop } from "../../../host/desktop/wayland/mixed-desktop.ts";
import { desktopContract } from "../../desktop/contract.ts";
import { openChromium, openGtk } from "./support/apps.ts";
import { useApp, useSession } from "./support/desk.ts";
import { COMPOSITORS, lacksWayland } from "./support/session.ts";

/** The mouse comes this long after the last key, as a hand does. */
const REACH_MS = 500;

describe.skipIf(lacksWayland).each(COMPOSITORS)("the desktop on %s", (compositor) => {
  const desk = useSession(compositor, { starts: false });

  describe.each([
    ["GTK", (session) => openGtk(session)],
    ["Chromium", (session) => openChromium(session)],
  ])("in %s", (_name, open) => {
    useApp(desk, open);
    desktopContract(async () => {
      const { type, press, click, env } = desk.session;
      const { view } = desk.app;
      await view.enter();
      const { x, y } = await view.corner();
      const clickAtStart = (times) => sleep(REACH_MS).then(() => click(x + 20, y + 10, times));
      return {
        desktop: new MixedDesktop(env),
        type,
        press,
        text: view.text,
        // Only on GNOME is a click heard that leaves the caret where it is.
        click: () => type("some words").then(() => clickAtStart(1)),
        selectFirstWord: () => clickAtStart(2),
      };
    });
  });
});
