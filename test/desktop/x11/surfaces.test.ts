import fc from "fast-check";
import { afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Connection } from "../../../host/desktop/x11/connection.ts";
import { scaleFrom } from "../../../host/desktop/x11/surfaces/screens.ts";
import { readXSettings } from "../../../host/desktop/x11/surfaces/xsettings.ts";
import { X11Desktop } from "../../../host/desktop/x11/x11-desktop.ts";
import { fieldWith } from "../../../host/engine/popup/search-field.ts";
import { IconStore } from "../../../host/panels/icons/icon-store.ts";
import { PaintedStage } from "../../../host/panels/painted-stage.ts";
import { middleOf, partOf, popupView } from "../../panels/support.ts";
import { hearAnnouncements } from "../../support/announcements.ts";
import { lacks } from "../../support/needs.ts";
import { windowBounds } from "../../support/window-bounds.ts";
import { SCREEN_PACKAGES, startScreen } from "../../support/x11.ts";
import { recorder } from "../contract.ts";

const CARET = { x: 116, y: 84, width: 1, height: 10 };
const Z_PIXMAP = 2;

/** As a settings daemon writes them. */
function xsettings(settings) {
  const word = (number) => Buffer.from(Int32Array.of(number).buffer);
  const padded = (text) => Buffer.concat([Buffer.from(text)], (Buffer.byteLength(text) + 3) & ~3);
  const entries = Object.entries(settings).flatMap(([name, value]) => {
    const isText = typeof value === "string";
    const data = isText ? [word(Buffer.byteLength(value)), padded(value)] : [word(value)];
    return [word(Number(isText) | (name.length << 16)), padded(name), word(0), ...data];
  });
  return Buffer.concat([word(0), word(0), word(Object.keys(settings).length), ...entries]);
}

test("the desktop's settings are read, and those that are cut off give what came before", () => {
  const values = fc.dictionary(
    fc.stringMatching(/^[A-Z][a-z/]{0,12}$/),
    fc.oneof(fc.integer(), fc.string({ unit: "grapheme" })),
  );
  fc.assert(
    fc.property(values, fc.nat(), (settings, cut) => {
      const data = xsettings(settings);
      expect(Object.fromEntries(readXSettings(data))).toEqual(settings);
      expect(settings).toMatchObject(
        Object.fromEntries(readXSettings(data.subarray(0, cut % data.length))),
      );
    }),
    { seed: 16 },
  );
});

test.each([
  [undefined, {}, 1],
  [144, {}, 1.5],
  [undefined, { GDK_SCALE: "2" }, 2],
  [192, { GDK_SCALE: "2" }, 2],
  [192, { GDK_SCALE: "2", GDK_DPI_SCALE: "0.5" }, 2],
  [undefined, { GDK_DPI_SCALE: "1.25" }, 1.25],
  [1e9, { GDK_SCALE: "nonsense" }, 8],
])("%s dots per inch and %j are a scale of %s", (dpi, env, scale) => {
  expect(scaleFrom(dpi, env)).toBe(scale);
});

describe.skipIf(lacks(...SCREEN_PACKAGES))("painted panels on X11", () => {
  let screen, app, x, desktop, stage, heard;
  const [gestures, shown] = [[], {}];
  const activeTitle = () => screen.xdotool("getactivewindow", "getwindowname").catch(() => "");
  const isShown = (title) =>
    screen.xdotool("search", "--onlyvisible", "--name", title).then(Boolean, () => false);

  async function show(kind, content, placement = { position: "auto", anchor: CARET }) {
    stage.show(kind, content, placement, (gesture) => gestures.push(gesture));
    return windowBounds(screen, `Tabext ${kind}`);
  }

  function placeOf(kind, name) {
    const middle = middleOf(partOf(shown[kind].parts, name).bounds);
    return [shown[kind].bounds.x + middle.x, shown[kind].bounds.y + middle.y].map(Math.round);
  }

  /** Whether the screen has the last picture, but for its corners. */
  async function isOnScreen(kind) {
    const { bounds, pixels, width, height } = shown[kind];
    const { data } = await x.ask((done) =>
      x.client.GetImage(Z_PIXMAP, x.root, bounds.x, bounds.y, width, height, -1, done),
    );
    const rowsOf = (bytes) => bytes.subarray(4 * width * 24, 4 * width * (height - 24));
    const ours = rowsOf(pixels);
    return rowsOf(data).every((value, at) => at % 4 === 3 || value === ours[at + 2 - 2 * (at % 4)]);
  }

  /** Owns a selection as a daemon would, until the test ends. */
  async function own(name, settings) {
    const daemon = await Connection.open(screen.env.DISPLAY);
    onTestFinished(() => daemon.close());
    const [window, selection, property] = [
      daemon.createWindow(),
      await daemon.atom(name),
      await daemon.atom("_XSETTINGS_SETTINGS"),
    ];
    const publish = (values) =>
      daemon.client.ChangeProperty(0, window, property, property, 8, xsettings(values));
    if (settings) publish(settings);
    daemon.client.SetSelectionOwner(window, selection, 0);
    return publish;
  }

  beforeAll(async () => {
    screen = await startScreen();
    [app, x] = [await screen.openGtk(), await Connection.open(screen.env.DISPLAY)];
    desktop = new X11Desktop({ PATH: process.env.PATH, HOME: screen.folder, ...screen.env });
    await desktop.start((heard = recorder()));
    const { surfaces } = desktop.ui;
    const showOnScreen = surfaces.show.bind(surfaces);
    surfaces.show = (kind, picture, bounds) =>
      showOnScreen(kind, (shown[kind] = { ...picture, bounds }), bounds);
    stage = new PaintedStage(surfaces, new IconStore("/nonexistent", ""));
    desktop.ui.start();
    return async () => {
      await Promise.all([desktop.stop(), desktop.ui.stop(), x.close()]);
      await screen.stop();
    };
  });
  afterEach(async () => {
    for (const kind of ["popup", "palette", "bar"]) await stage.hide(kind);
    await screen.xdotool("mousemove", 0, 0);
    await app.focus("entry");
    gestures.length = heard.events.length = 0;
  });

  test("the popup is whole on screen, takes clicks and the wheel, and leaves the keyboard in the app", async () => {
    await app.focus("entry");
    const anchor = { x: 1270, y: 790, width: 1, height: 10 };
    const {
      x: left,
      y,
      width,
      height,
    } = await show("popup", popupView(), { position: "auto", anchor });
    expect([left + width, y + height]).toEqual([1280, 784]);
    await screen.xdotool("mousemove", ...placeOf("popup", "sig"), "click", 5, "click", 1);
    await expect
      .poll(() => gestures)
      .toEqual([
        { type: "scroll", rows: 2 },
        { type: "accept", row: 1 },
      ]);
    await screen.type("still here");
    await expect.poll(() => app.text("entry")).toBe("still here");
    await stage.hide("popup");
    expect(await isShown("Tabext popup")).toBe(false);
  });

  test("the screen has each picture exactly: after a small change, a new size, a hiding and a cover", async () => {
    for (const view of [
      popupView(),
      popupView({ selectedRow: 1 }),
      popupView({ rows: [] }),
      popupView(),
    ]) {
      await show("popup", view);
      await expect.poll(() => isOnScreen("popup")).toBe(true);
    }
    await stage.hide("popup");
    await show("popup", popupView());
    await show("bar", { buttons: [{ id: "a", title: "Act" }] });
    expect(await isOnScreen("popup")).toBe(false);
    await stage.hide("bar");
    await expect.poll(() => isOnScreen("popup")).toBe(true);
  });

  test("a tap that closes its panel is never taken for a click in the app below", async () => {
    const xtest = await x.extension("xtest");
    for (let tap = 1; tap <= 20; tap++) {
      stage.show("popup", popupView(), { position: "auto", anchor: CARET }, () =>
        gestures.push(stage.hide("popup")),
      );
      await screen.findWindow("Tabext popup");
      await screen.xdotool("mousemove", ...placeOf("popup", "sig"));
      for (const pressOrRelease of [4, 5]) xtest.FakeInput(pressOrRelease, 1, 0, x.root, 0, 0);
      await expect.poll(() => gestures.length).toBe(tap);
      await gestures.at(-1);
    }
    await screen.type("a");
    await expect.poll(() => heard.events.at(-1)).toEqual({ type: "text", text: "a" });
    expect(heard.events.filter(({ type }) => type === "click")).toEqual([]);
  });

  test("the bar has tooltips, and tells the two buttons of the mouse apart", async () => {
    await show("bar", { buttons: [{ id: "cut", title: "Cut", icon: "lucide:scissors" }] });
    await screen.xdotool("mousemove", ...placeOf("bar", "Cut"));
    await screen.findWindow("Tabext tooltip");
    await screen.xdotool("click", 3, "mousemove", 0, 0);
    await expect.poll(() => isShown("Tabext tooltip")).toBe(false);
    await expect.poll(() => gestures).toEqual([{ id: "cut", secondary: true }]);
  });

  test("the palette takes the keyboard, knows layouts and dead keys, and is dismissed by another window", async () => {
    await screen.setLayout("us,de");
    onTestFinished(() => screen.setLayout("us"));
    await app.setText("");
    await show("palette", { ...popupView(), field: fieldWith("") }, { position: "center" });
    await expect.poll(activeTitle).toBe("Tabext palette");
    await screen.press("A", "udiaeresis", "dead_acute", "e", "Down");
    const typed = () => gestures.map(({ input }) => input?.text ?? input?.combo.key);
    await expect.poll(typed).toEqual(["A", "ü", "é", "Down"]);
    await screen.activate(app.window);
    await expect.poll(() => gestures.at(-1)).toEqual({ type: "dismiss" });
    expect([await app.text("entry"), heard.events.filter(({ type }) => type === "text")]).toEqual([
      "",
      [],
    ]);
  });

  test("a screen reader hears the highlighted row, and each notice once", async () => {
    const { texts } = await hearAnnouncements(screen);
    const notice = (id) => ({ id, severity: "info", title: "AI", message: `Note\n${id}` });
    const steps = [
      ["popup", popupView(), "date, Today's date, Snippet, 1 of 2"],
      ["popup", popupView({ selectedRow: 1 }), "sig, Signature, Snippet, 2 of 2"],
      ["notices", [notice(1)], "AI: Note 1"],
      ["notices", [notice(1), notice(2)], "AI: Note 2"],
    ];
    for (const [kind, content, spoken] of steps) {
      await show(kind, content);
      await expect.poll(() => texts().at(-1)).toBe(spoken);
    }
    await stage.hide("notices");
  });

  test("a panel on show follows the desktop's resolution, theme and compositor", async () => {
    const width = async () => (await windowBounds(screen, "Tabext popup")).width;
    const ground = () => [
      ...shown.popup.pixels.subarray(4 * (shown.popup.width * 5 + 100)).subarray(2, 4),
    ];
    await show("popup", popupView({ style: { width: 600 } }));
    await screen.setResources("Xft.dpi: 144");
    onTestFinished(() => screen.setResources(""));
    await expect.poll(width).toBe(900);

    const publish = await own("_XSETTINGS_S0", {
      "Xft/DPI": 192 * 1024,
      "Net/ThemeName": "Adwaita",
    });
    await expect.poll(width).toBe(1200);
    await expect.poll(() => isOnScreen("popup")).toBe(true);
    publish({ "Net/ThemeName": "Adwaita-dark" });
    await expect.poll(ground).toEqual([29, 255]);
    await own("_NET_WM_CM_S0");
    await expect.poll(() => ground()[1]).toBe(245);
  });

  test("a panel stays on the monitor of its anchor, clear of that one's dock", async () => {
    await screen.run("xrandr", ["--setmonitor", "left", "500/130x800/200+0+0", "screen"]);
    await screen.run("xrandr", ["--setmonitor", "right", "780/200x700/180+500+0", "none"]);
    const areas = "0,0,500,760,500,0,780,700";
    await screen.run("xprop", [
      "-root",
      "-f",
      "_GTK_WORKAREAS_D0",
      "32c",
      "-set",
      "_GTK_WORKAREAS_D0",
      areas,
    ]);
    const cornerFor = async (left) => {
      const anchor = { ...CARET, x: left };
      const {
        x: edge,
        y,
        width,
        height,
      } = await show("popup", popupView(), { position: "bottom-left", anchor });
      return [edge, width, y + height];
    };
    await expect.poll(() => cornerFor(490)).toEqual([0, 500, 744]);
    await expect.poll(() => cornerFor(510)).toEqual([500, 780, 684]);
  });
});

test.skipIf(lacks(...SCREEN_PACKAGES))(
  "with no window manager, a palette that opens under the pointer stays, and gets the keys",
  async () => {
    const screen = await startScreen({ windowManager: false });
    const desktop = new X11Desktop({ PATH: process.env.PATH, ...screen.env });
    onTestFinished(() => Promise.all([desktop.stop(), desktop.ui.stop()]).then(screen.stop));
    await desktop.start(recorder());
    desktop.ui.start();
    const gestures = [];
    const stage = new PaintedStage(desktop.ui.surfaces, new IconStore("/nonexistent", ""));
    stage.show(
      "palette",
      { ...popupView(), field: fieldWith("") },
      { position: "center" },
      (gesture) => gestures.push(gesture),
    );
    const window = await screen.findWindow("Tabext palette");
    await expect.poll(() => screen.xdotool("getwindowfocus", "-f")).toBe(window);
    await screen.type("a");
    await expect
      .poll(() => gestures)
      .toEqual([{ type: "typed", input: { type: "text", text: "a" } }]);
  },
);
