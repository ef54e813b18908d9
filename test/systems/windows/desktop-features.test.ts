import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchBrowser } from "../../support/browser.ts";
import { KEY } from "../../support/x11/hardware.ts";
import { until } from "../../support/x11/waiting.ts";
import { openFields, openNotepad } from "./support/apps.ts";
import { installEdge, nextWindow } from "./support/browser.ts";
import { useWineDesk } from "./support/desk.ts";
import { lacksWine } from "./support/wine.ts";

const snippets = [
  { key: "zoo-a", expand: "aardvark" },
  { key: "zoo-b", expand: "badger" },
  { key: "zoo-c", expand: "camel" },
  { key: "here", abbreviation: "qhere", expand: "in Notepad", apps: ["Notepad"] },
  { key: "there", abbreviation: "qthere", expand: "in Node", apps: ["node.exe"] },
  { key: "typed", abbreviation: "qk", expand: "By Keys!", insert: "type" },
  { key: "loud", abbreviation: "QUP", expand: "by paste", insert: "paste" },
  { key: "pasted", abbreviation: "qpasted", expand: "by paste", insert: "paste" },
];
const SHOUT =
  "#popclip\r\nname: Shout\r\njavascript: popclip.pasteText(popclip.input.text.toUpperCase())";
const TRAY = { clicked: 0x8002, mainButton: 0x202, otherButton: 0x205 };

describe.skipIf(lacksWine)("Tabext under Wine", () => {
  const desk = useWineDesk({
    snippets,
    settings: { action_order: ["Shout"] },
    prepare: installEdge,
  });
  const { gives, shows } = desk;
  const panel = (kind) => until(() => desk.panel(kind), `the ${kind}`);
  const goes = (kind) => expect.poll(() => desk.panel(kind)).toBeUndefined();
  let chromium, fields;
  beforeAll(async () => {
    chromium = await launchBrowser();
    fields = await openFields(desk.wine, desk.eyes);
    desk.app = await openNotepad(desk.wine, desk.eyes);
  });
  afterAll(() => chromium?.close());

  test("arrows and Enter work the popup, and do not reach the field", async () => {
    await gives("one\n;;zoo", "one\n;;zoo");
    await desk.screen.press("Down", "Down", "Up", "Return");
    await shows("one\nbadger");
  });

  test("a click on a row inserts it", async () => {
    await gives(";;zoo-c", ";;zoo-c");
    const { x, y } = await panel("popup");
    await desk.screen.click(x + 200, y + 66);
    await shows("camel");
  });

  test("the palette opens on its hotkey, takes the keys, and inserts at the caret", async () => {
    await gives("A ", "A ");
    await desk.screen.press("ctrl+shift+slash");
    await desk.screen.type("zoo-c\n ok", 60);
    await shows("A camel ok");
    await goes("palette");
    expect(await desk.eyes.keysDown()).toEqual([]);
  });

  test("a click elsewhere closes the palette, and the keys are the app's again", async () => {
    await desk.screen.press("ctrl+shift+slash");
    await panel("palette");
    await desk.screen.click(desk.app.x + 20, desk.app.y + 450);
    await goes("palette");
    await gives("qem", "dana@example");
  });

  test("a snippet for one app fires there alone", async () => {
    await gives("qhere qthere", "in Notepad qthere");
    await gives("qhere qthere", "qhere in Node", { field: fields.line });
  });

  test("nothing fires in a password field", async () => {
    await fields.password.enter();
    await desk.screen.type("qem ;;email.");
    await gives("qem", "dana@example", { field: fields.line });
    expect(await desk.eyes.length(fields.password.window)).toBe("qem ;;email.".length);
  });

  test("nothing is changed in a field that is read-only", async () => {
    await fields.readOnly.enter("qem");
    await desk.screen.type("qem");
    await gives("qem", "dana@example", { field: fields.line });
    expect(await fields.readOnly.text()).toBe("qem");
  });

  test("a click between its letters ends an abbreviation", async () => {
    await gives("qe and qe", "qe and qe");
    await desk.screen.click(desk.app.x + 19, desk.app.y + 10);
    await desk.screen.type("m qem");
    await shows("qem dana@example and qe");
  });

  test("Shift that is held through an expansion is lifted for it, and is held again after it", async () => {
    await desk.app.enter();
    await desk.screen.xdotool(
      "keydown",
      "Shift_L",
      "key",
      "--delay",
      40,
      ..."qupx",
      "keyup",
      "Shift_L",
    );
    await desk.screen.type("y");
    await shows("by pasteXy");
    await expect.poll(() => desk.eyes.keysDown()).toEqual([]);
  });

  test("with Caps Lock on, a typed snippet keeps its case", async () => {
    await desk.app.enter();
    await desk.screen.press("Caps_Lock");
    await desk.screen.xdotool(
      "key",
      KEY.a,
      "keydown",
      KEY.shift,
      "key",
      "--delay",
      40,
      KEY.q,
      KEY.k,
      "keyup",
      KEY.shift,
      "key",
      KEY.y,
    );
    await shows("ABy Keys!Y");
    await desk.screen.press("Caps_Lock");
    await desk.screen.type("c");
    await shows("ABy Keys!Yc");
  });

  test("every format of the clipboard is back after a paste, and is kept out of the history", async () => {
    const mine = {
      "#13": Buffer.from("mine\0", "utf16le").toString("base64"),
      "A picture of mine": Buffer.from([0, 1, 2, 255]).toString("base64"),
    };
    await desk.eyes.setClipboard(mine);
    await gives("qpasted", "by paste");
    await desk.screen.press("ctrl+v");
    await shows("by pastemine");
    const zero = Buffer.alloc(4).toString("base64");
    expect(await desk.eyes.clipboard()).toMatchObject({
      ...mine,
      CanIncludeInClipboardHistory: zero,
      CanUploadToCloudClipboard: zero,
    });
  });

  test("with an attachment on the clipboard, a line is typed, and the clipboard is not touched", async () => {
    const attachment = { FileGroupDescriptorW: "AQID", FileContents: "BAUG" };
    await desk.eyes.setClipboard(attachment);
    await fields.line.enter();
    await desk.screen.type("qthere");
    await expect.poll(fields.line.text).toBe("in Node");
    expect(await desk.eyes.clipboard()).toEqual(attachment);
    await desk.eyes.setClipboard({});
  });

  test("a form opens in an app window at the caret, and its answer goes where it was called from", async () => {
    await gives("A qhi", "A qhi");
    const { args, window, page, close } = await nextWindow(desk, chromium);
    expect(args.join(" ")).toMatch(/--user-data-dir=.*\\Tabext\\Edge/);
    const placeOf = async () => (await desk.eyes.windows()).find((each) => each.window === window);
    await expect.poll(async () => (await placeOf()).width).toBeGreaterThan(400);
    await expect.poll(() => desk.eyes.foreground()).toBe(window);
    await page.keyboard.type("Dana\n");
    await shows("A Hi Dana, thanks for writing.");
    await close();
    await desk.screen.type(" qem");
    await shows("A Hi Dana, thanks for writing. dana@example");
  });

  test("closing a form's window cancels it", async () => {
    await gives("A qhi", "A qhi");
    const { page, close } = await nextWindow(desk, chromium);
    await page.getByLabel("Name").waitFor();
    await close();
    await gives("qem", "dana@example");
  });

  test("selected YAML installs, and its action on the bar changes a selection", async () => {
    const { app, screen } = desk;
    await app.enter(SHOUT);
    await screen.drag({ x: app.x + 4, y: app.y + 8 }, { x: app.x + 700, y: app.y + 120 });
    const offer = await panel("bar");
    await screen.click(offer.x + 20, offer.y + Math.round(offer.height / 2));
    const { page, close } = await nextWindow(desk, chromium);
    await page.getByRole("button", { name: "Install" }).click();
    await expect.poll(async () => (await desk.host.tabext("list")).stdout).toContain("Shout");
    await close();

    await app.enter("\r\n\r\n\r\nquiet words");
    await screen.click(app.x + 20, app.y + 62, 2);
    const bar = await panel("bar");
    await screen.click(bar.x + 20, bar.y + Math.round(bar.height / 2));
    await expect.poll(app.text).toMatch(/^\n+QUIET words$/);
  });

  test("the tray icon opens the window once, and its menu pauses and quits", async () => {
    const { eyes, screen } = desk;
    const tray = await eyes.findWindow("Tabext tray");
    await eyes.post(tray, TRAY.clicked, 1, TRAY.mainButton);
    const { window, page, close } = await nextWindow(desk, chromium);
    await page.getByRole("navigation").waitFor();
    await desk.app.enter();
    await eyes.post(tray, TRAY.clicked, 1, TRAY.mainButton);
    await expect.poll(() => eyes.foreground()).toBe(window);
    await close();

    async function choose(place) {
      await eyes.post(tray, TRAY.clicked, 1, TRAY.otherButton);
      const isMenu = ({ className }) => className === "#32768";
      const { x, y, height } = await until(
        async () => (await eyes.windows()).find(isMenu),
        "the menu",
      );
      await screen.xdotool("mousemove", x + 28, y + (place < 0 ? height + place : place));
      await screen.click(x + 30, y + (place < 0 ? height + place : place));
    }
    await choose(30);
    await gives("qem ", "qem ", { interval: 100 });
    await choose(-12);
    expect(await desk.host.ended).toBe(0);
  });
});
