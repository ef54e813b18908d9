import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { until } from "../../support/x11/waiting.ts";
import { APPS, openGtk } from "./support/apps.ts";
import { useApp, useSession } from "./support/desk.ts";
import { watchScreen } from "../../support/pictures.ts";
import { COMPOSITORS, lacksWayland, on } from "./support/session.ts";

const settings = { appearance: "dark" };
const snippets = [
  { key: "cafe", abbreviation: "qé", expand: "café" },
  { key: "zed", abbreviation: "@zü", expand: "Zürich" },
  { key: "russian", abbreviation: "йц", expand: "Привет,\nмир" },
];

// Keys are named by their place on a US keyboard.
describe.skipIf(lacksWayland).each(COMPOSITORS)("%s", (compositor) => {
  describe("with a German layout", () => {
    const desk = useSession(compositor, { layout: "de", snippets });

    describe.each(["GTK 3", "foot"])("in %s", (name) => {
      useApp(desk, APPS[name]);

      test("a dead key is part of an abbreviation, and may be typed behind one", () =>
        desk.gives("a q=e =e", "a café é", { interval: 40 }));

      test("AltGr and the layout's own letters are heard as the app gets them", async () => {
        await desk.app.view.enter();
        await desk.session.press("altgr+q");
        await desk.session.type("y[ <<email\t!");
        await desk.shows(desk.app.view, "Zürich dana@example!");
      });
    });
  });

  describe("with a Russian layout", () => {
    const desk = useSession(compositor, { layout: "ru", snippets });
    useApp(desk, APPS["Qt 6"]);
    test("a paste needs no Latin letters", () => desk.gives("qw f", "Привет,\nмир а"));
  });
});

describe.skipIf(lacksWayland).each(on("GNOME"))("%s with Hangul beside English", (compositor) => {
  const desk = useSession(compositor, { sources: "[('xkb', 'us'), ('ibus', 'hangul')]" });
  useApp(desk, (session) => openGtk(session));

  test("the input method composes as before, and its keys fire no abbreviation", async () => {
    const { session, gives } = desk;
    const choose = (index) =>
      session.evaluate(
        `Main.inputMethod._inputSourceManager.inputSources[${index}].activate(true)`,
      );
    await gives("qem", "dana@example");
    await session.run("gsettings", [
      "set",
      "org.freedesktop.ibus.engine.hangul",
      "initial-input-mode",
      "hangul",
    ]);
    await choose(1);
    const composes = async () => {
      await desk.app.view.enter();
      await session.type("gks ");
      return until(async () => (await desk.app.view.text()) === "한 ", "Hangul", 1000).catch(
        () => false,
      );
    };
    await until(composes, "the input method");
    await gives("qem ", "ㅂ드 ");
    await choose(0);
    await gives("qem", "dana@example");
  });
});

describe.skipIf(lacksWayland).each(on("KWin"))("%s with sticky keys", (compositor) => {
  const homeFiles = { ".config/kaccessrc": "[Keyboard]\nStickyKeys=true\n" };
  const desk = useSession(compositor, { homeFiles });
  useApp(desk, (session) => openGtk(session));

  test("Shift holds for the next key alone", async () => {
    await desk.app.view.enter();
    for (const key of ["shift", "a", "b", "shift", "c", "d"]) {
      await desk.session.hold(key, 60);
      await sleep(60);
    }
    await desk.session.type(" qem");
    await desk.shows(desk.app.view, "AbCd dana@example");
  });
});

const SCALED = [
  ...on("sway", "GNOME").map((name) => [name, 2]),
  ...on("sway").map((name) => [name, 1.5]),
];

describe.skipIf(lacksWayland).each(SCALED)("%s at a scale of %d", (compositor, scale) => {
  const size = { width: 1200 * scale, height: 760 * scale };
  const desk = useSession(compositor, { scale, size, settings });
  useApp(desk, (session) => openGtk(session));

  test("the popup is as large as the app's own parts, and at the caret", async () => {
    const { session, app } = desk;
    await app.entry.enter();
    const screen = await watchScreen(session);
    await session.type(";;email");
    const { left, right, top } = await screen.panel();
    expect((right - left) / scale).toBeCloseTo(780, -1);
    const below = top / scale - (await app.entry.corner()).y;
    expect(below).toBeGreaterThan(15);
    expect(below).toBeLessThan(50);
  });
});

describe.skipIf(lacksWayland).each(on("sway"))("%s with two unlike screens", (compositor) => {
  const desk = useSession(compositor, {
    outputs: 2,
    scale: 2,
    size: { width: 1600, height: 1000 },
    settings,
  });

  test("the palette opens on the screen of the focused window", async () => {
    const { session } = desk;
    await session.runInRoot("swaymsg", ["focus output HEADLESS-2"]);
    const app = await openGtk(session);
    await app.view.enter();
    const screen = await watchScreen(session);
    await session.press("ctrl+shift+/");
    const { left, right } = await screen.panel();
    // The picture is at the higher scale, and the second screen begins at 800.
    expect((left + right) / 4).toBeCloseTo(800 + 1600 / 2, -1);
  });
});
