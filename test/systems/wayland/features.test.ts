import { Message } from "@jellybrick/dbus-next";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { joinBus } from "../../support/session-bus.ts";
import { until } from "../../support/x11/waiting.ts";
import { APPS, openChromium, openGtk } from "./support/apps.ts";
import { useApp, useSession } from "./support/desk.ts";
import { watchScreen } from "../../support/pictures.ts";
import { COMPOSITORS, lacksWayland } from "./support/session.ts";

const snippets = [
  { key: "zoo-a", expand: "aardvark" },
  { key: "zoo-b", expand: "badger" },
  { key: "zoo-c", expand: "camel" },
  { key: "here", abbreviation: "qhere", expand: "in Fields", apps: ["Fields"] },
  { key: "there", abbreviation: "qthere", expand: "in foot", apps: ["foot"] },
  { key: "bold", abbreviation: "qbold", expand: "so bold", html: "so <b>bold</b>" },
  { key: "typed", abbreviation: "qtyped", expand: "By Keys!", insert: "type" },
  { key: "threefold", abbreviation: "jjj", expand: "three" },
];
const SHOUT =
  "#popclip\nname: Shout\njavascript: popclip.pasteText(popclip.input.text.toUpperCase())";
/** The mouse comes this long after the last key, as a hand does. */
const REACH_MS = 500;

describe.skipIf(lacksWayland).each(COMPOSITORS)("%s", (compositor) => {
  const desk = useSession(compositor, {
    snippets,
    settings: { appearance: "dark", action_order: ["Shout"] },
  });
  const { gives, shows } = desk;

  describe("in GTK", () => {
    useApp(desk, (session) => openGtk(session));

    test("the popup opens below the caret, and Escape closes it and types nothing", async () => {
      const { session, app } = desk;
      await app.entry.enter();
      const screen = await watchScreen(session);
      const field = await app.entry.corner();
      await session.type(`${" ".repeat(50)};;zoo`);
      const { left, top } = await screen.panel();
      expect(top - field.y).toBeGreaterThan(15);
      expect(top - field.y).toBeLessThan(50);
      expect(left - field.x).toBeGreaterThan(150);
      expect(left - field.x).toBeLessThan(320);
      await session.press("Escape");
      await screen.gone();
      await session.type("!");
      await shows(app.entry, `${" ".repeat(50)};;zoo!`);
    });

    test("arrows and Enter work the popup, and do not reach the field", async () => {
      await gives("one\n;;zoo", "one\n;;zoo");
      await desk.session.press("Down", "Down", "Up", "Enter");
      await shows(desk.app.view, "one\nbadger");
    });

    test("a click on a row inserts it", async () => {
      const { session, app } = desk;
      await app.view.enter();
      const screen = await watchScreen(session);
      await session.type(";;zoo-c");
      const { left, top } = await screen.panel();
      await session.click(left + 150, top + 66);
      await shows(app.view, "camel");
    });

    test("a form gets the keys typed ahead, and the app those behind it", () =>
      gives("A qhiDana\n Bye", "A Hi Dana, thanks for writing. Bye"));

    test("the palette opens on its hotkey, and inserts at the caret", async () => {
      await gives("A ", "A ");
      const screen = await watchScreen(desk.session);
      await desk.session.press("ctrl+shift+/");
      await screen.panel();
      await desk.session.type("zoo-c\n ok", 60);
      await shows(desk.app.view, "A camel ok");
    });

    test("the palette opens and closes where no field has the focus", async () => {
      const { session, app } = desk;
      await app.button.enter();
      const screen = await watchScreen(session);
      await session.press("ctrl+shift+/");
      await screen.panel();
      await session.press("Escape");
      await screen.gone();
      await gives("qem", "dana@example");
    });

    test("a snippet for one app fires there alone", () =>
      gives("qhere qthere", "in Fields qthere"));

    test("a click between its letters ends an abbreviation", async () => {
      const { session, app } = desk;
      await gives("qe and qe", "qe and qe");
      await sleep(REACH_MS);
      const { x, y } = await app.view.corner();
      await session.click(x + 18, y + 10);
      await sleep(REACH_MS);
      await session.type("m qem");
      await shows(app.view, "qem dana@example and qe");
    });

    test("a key that is held repeats, and what follows expands", async () => {
      const { session, app } = desk;
      await app.view.enter();
      await session.hold("j", 1200);
      await session.type(" qem");
      await expect.poll(app.view.text).toMatch(/^j{4,} dana@example$/);
    });

    test("with Caps Lock on, a typed snippet keeps its case", async () => {
      const { session, app } = desk;
      await app.view.enter();
      await session.press("CapsLock");
      await session.type("a QTYPEDb");
      await session.press("CapsLock");
      await session.type("c");
      await shows(app.view, "A By Keys!Bc");
    });

    test("a double click opens the bar, which stays until the next click", async () => {
      const { session, app } = desk;
      await gives("some words", "some words");
      const screen = await watchScreen(session);
      const { x, y } = await app.view.corner();
      await sleep(REACH_MS);
      await session.click(x + 60, y + 10, 2);
      await screen.panel();
      await sleep(REACH_MS);
      expect(await screen.look()).toBeDefined();
      await session.click(x + 600, y + 100);
      await expect.poll(screen.look, { timeout: 4000 }).toBeUndefined();
    });

    test("selected YAML installs, and its action changes a selection", async () => {
      const { session, app, user } = desk;
      await app.view.enter(SHOUT);
      const screen = await watchScreen(session);
      const { x, y } = await app.view.corner();
      await sleep(REACH_MS);
      // The bar waits for the button, however long the drag takes.
      await session.drag({ x: x + 1, y: y + 8 }, { x: x + 700, y: y + 70 }, { pause: 600 });
      const bar = await screen.panel();
      expect(Math.abs((bar.left + bar.right) / 2 - (x + 700))).toBeLessThan(10);
      await session.click(bar.left + 20, (bar.top + bar.bottom) / 2);
      const isDialog = async () =>
        ((await screen.look())?.bottom ?? 0) - ((await screen.look())?.top ?? 0) > 100;
      await until(isDialog, "the consent");
      await screen.panel();
      await session.press("Tab", "Enter");
      await expect.poll(() => user.output(["list"])).toContain("Shout");

      await app.view.enter("quiet words");
      await session.press("ctrl+a", "ctrl+alt+a");
      await sleep(REACH_MS);
      await session.press("Enter");
      await shows(app.view, "QUIET WORDS");
    });
  });

  describe("in Chromium", () => {
    useApp(desk, (session) => openChromium(session));

    test("formatted text arrives formatted, and what follows is not", async () => {
      await gives("A qbold on", "A so bold on", { field: desk.app.rich });
      expect(await desk.app.rich.html()).toMatch(/<b>bold<\/b>/);
    });

    test("the popup follows the caret to a later line", async () => {
      const { session, app } = desk;
      await gives("\n\n\n", "\n\n\n");
      const screen = await watchScreen(session);
      await session.type(";;zoo");
      const { top } = await screen.panel();
      const below = top - (await app.view.corner()).y;
      expect(below).toBeGreaterThan(65);
      expect(below).toBeLessThan(95);
      await session.press("Escape");
    });
  });

  test.each(["GTK 3", "GTK 4", "Qt 6", "Chromium", "Chromium, unread", "Firefox"])(
    "nothing fires in a password field of %s",
    async (name) => {
      const app = await APPS[name](desk.session);
      try {
        await gives("qem ;;email.", "qem ;;email.", { field: app.password });
        await gives("qem", "dana@example", { field: app.entry });
        expect(await app.password.text()).toBe("qem ;;email.");
      } finally {
        await app.close();
      }
    },
  );

  test("the tray icon registers with a panel", async () => {
    const { bus } = await joinBus(desk.session.env.DBUS_SESSION_BUS_ADDRESS);
    const items = [];
    bus.addMethodHandler((message) => {
      if (message.member !== "RegisterStatusNotifierItem") return false;
      items.push(message.body[0]);
      bus.send(Message.newMethodReturn(message));
      return true;
    });
    await bus.requestName("org.kde.StatusNotifierWatcher");
    await expect.poll(() => items).toHaveLength(1);
  });

  test("another app's clipboard is whole after a paste, and after Tabext has quit", async () => {
    const { session } = desk;
    const pasted = () =>
      session.runInRoot("wl-paste", ["--no-newline", "--type", "image/x-test"]).catch(() => "");
    // On GNOME each of the two needs the focus for a moment.
    await once(session.launchInRoot("wl-copy", ["--type", "image/x-test", "my picture"]), "exit");
    await expect.poll(pasted).toBe("my picture");
    const terminal = await APPS.foot(session);
    await gives("qthere qsig", "in foot Best regards\nDana", { field: terminal.view });
    await expect.poll(pasted).toBe("my picture");
    await desk.host.stop();
    expect(await pasted()).toBe("my picture");
    await terminal.close();
  });

  test("the self-test passes", async () => {
    await desk.host.stop();
    expect(await desk.doctor("--self-test")).toContain("Capturing keys");
  });
});
