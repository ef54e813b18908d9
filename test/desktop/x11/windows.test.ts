import { describe, expect, onTestFinished, test } from "vitest";
import { X11Desktop } from "../../../host/desktop/x11/x11-desktop.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES, startScreen } from "../../support/x11.ts";
import { expandOn, insert, recorder } from "../contract.ts";
import { onScreen } from "./on-screen.ts";

describe.skipIf(lacks(...SCREEN_PACKAGES))("windows and fields on X11", () => {
  const now = onScreen();
  const { edit, hears, shows, focusIsOn } = now;
  const eventTypes = () => now.heard.events.map(({ type }) => type);

  async function openWindow(windowClass, app = now.gtk) {
    await app.call("openWindow", { windowClass, title: windowClass });
    await now.screen.activate(await now.screen.findWindow(`^${windowClass}$`));
  }

  test("it tells the window's class, process and title, and of a new title", async () => {
    const { window, title, child } = now.gtk;
    expect(now.desktop.focus()).toEqual({
      window,
      title,
      pid: child.pid,
      app: { id: "Fields", name: "fields" },
    });
    await now.gtk.call("setTitle", "naïve.md — 項目");
    await expect.poll(() => now.heard.titles).toContain("naïve.md — 項目");
    expect(eventTypes()).toEqual([]);
  });

  test("it follows the focus, takes it back, and knows a window that has gone", async () => {
    const first = now.desktop.focus();
    const xterm = await now.screen.openXterm();
    await focusIsOn(xterm.window);
    const second = now.desktop.focus();
    expect(now.heard.events.at(-1)).toMatchObject({
      type: "focus",
      focus: { app: { id: "XTerm" } },
    });
    expect(await now.desktop.refocus(first)).toBe(true);
    await edit("", insert("here"));
    await shows("here");
    xterm.close();
    await expect.poll(() => now.desktop.refocus(second)).toBe(false);
  });

  test("nothing that happens in our own prompt or popup is reported", async () => {
    const shell = await now.screen.openGtk();
    onTestFinished(shell.close);
    await now.gtk.focus();
    await focusIsOn(now.gtk.window);
    const focus = now.desktop.focus();
    now.heard.events.length = 0;
    await shell.call("openWindow", { windowClass: "tabext-overlay", title: "popup", popup: true });
    await now.screen.findWindow("^popup$");
    await now.screen.click(20, 15);
    await openWindow("tabext-overlay", shell);
    await now.screen.type("secret");
    await expect.poll(() => shell.call("otherText")).toBe("secret");
    expect(eventTypes()).toEqual([]);
    await shell.call("closeWindows");
    expect(await now.desktop.refocus(focus)).toBe(true);
    await now.screen.type("a");
    await hears("a");
    // On its way back, the focus may rest on the window manager's own window.
    const isDetour = ({ type, focus: to }) =>
      type === "focus" && (to?.title === "Openbox" || to?.window === focus.window);
    expect(now.heard.events.filter((event) => !isDetour(event))).toEqual([
      { type: "text", text: "a" },
    ]);
  });

  test("the library window is known as ours by its title, also in a browser", async () => {
    expect(now.desktop.focus().own).toBeUndefined();
    await openWindow("Tabext ;; - Browser");
    await expect.poll(() => now.desktop.focus()?.own).toBe("library");
  });

  test("what is typed to a screen locker is not reported", async () => {
    const locker = await now.screen.openGtk();
    onTestFinished(locker.close);
    await now.gtk.focus();
    await focusIsOn(now.gtk.window);
    const size = { width_request: 1280, height_request: 800 };
    await locker.call("openWindow", {
      windowClass: "",
      title: "",
      popup: true,
      grabs: true,
      ...size,
    });
    await now.screen.type("secret");
    await expect.poll(() => now.desktop.inPasswordField()).toBe(true);
    await locker.call("closeWindows");
    await expect.poll(() => now.desktop.inPasswordField()).toBe(false);
    await now.screen.type("a");
    await hears("a");
  });

  test("a password field is known as its keys are reported, and is never read", async () => {
    const hidden = [];
    now.heard.react = ({ type }) =>
      void (type === "text" && hidden.push(now.desktop.inPasswordField()));
    await now.gtk.setText("hidden", "password");
    await now.gtk.focus("password");
    expect(await now.desktop.readField()).toBeUndefined();
    await now.screen.type("a");
    await expect.poll(() => hidden).toEqual([true]);
    await now.gtk.focus("entry");
    await now.screen.type("b");
    await expect.poll(() => now.desktop.inPasswordField()).toBe(false);
  });

  test("a password field is known at the start, and forgotten when its app dies", async () => {
    const other = await now.screen.openGtk();
    await other.focus("password");
    await now.desktop.stop();
    now.desktop = new X11Desktop(now.screen.env);
    await now.desktop.start(recorder());
    await expect.poll(() => now.desktop.inPasswordField()).toBe(true);
    other.child.kill("SIGKILL");
    await expect.poll(() => now.desktop.inPasswordField()).toBe(false);
  });

  test("a move of the focus that the app makes by itself is reported", async () => {
    await now.screen.type("a");
    await expect.poll(() => now.desktop.readField()).toBe("a");
    await now.gtk.focus("late");
    await expect.poll(() => now.desktop.readField()).toBe("");
    await expect.poll(eventTypes).toEqual(["text", "focus"]);
  });

  test("the anchor is the caret, and else the pointer", async () => {
    const field = await now.gtk.bounds();
    await now.screen.xdotool("mousemove", 5, 7);
    await now.screen.type("some way along");
    await expect.poll(async () => (await now.desktop.anchor()).x).toBeGreaterThan(field.x + 80);
    await expect
      .poll(async () => Math.abs((await now.desktop.anchor()).y - field.y))
      .toBeLessThan(20);
    await now.gtk.focus("readonly");
    await now.screen.type("a");
    await expect.poll(() => now.desktop.anchor()).toEqual({ x: 5, y: 7, width: 0, height: 0 });
  });

  test("a drag over text is a selection, and a drag over nothing is none", async () => {
    const { x, y } = await now.gtk.bounds("readonly");
    await now.screen.drag({ x: 20, y: 700 }, { x: 90, y: 720 });
    await now.screen.drag({ x: x + 10, y: y + 15 }, { x: x + 300, y: y + 15 });
    await expect.poll(() => now.heard.selections.length).toBeGreaterThan(0);
    expect(now.heard.selections[0]).toEqual({ x: x + 300, y: y + 15, width: 0, height: 0 });
    const selection = () => now.desktop.readSelection({ formatted: false });
    await expect.poll(selection).toEqual({ text: "fixed words", editable: false });
  });

  test("Chromium shows its password fields, caret, rich text and pages, and never blurs", async () => {
    const html = `<p id="words">some <b>bold</b> words</p><input id="password" type="password">
      <div id="rich" contenteditable><div>one</div><div><br></div><div>two</div></div>
      <input id="closing" onblur="this.remove()">`;
    const browser = await now.screen.openChromium({ html });
    onTestFinished(browser.close);
    await browser.focus("#password");
    await expect.poll(() => now.desktop.inPasswordField()).toBe(true);

    await browser.focus("#rich");
    await expect.poll(() => now.desktop.readField()).toBe("one\n\ntwo");
    const rich = await browser.bounds("#rich");
    await expect
      .poll(async () => Math.abs((await now.desktop.anchor()).x - rich.x))
      .toBeLessThan(40);
    await edit("", insert("é", { html: "<i>é</i>" }));
    await expect.poll(() => browser.page.innerHTML("#rich")).toMatch(/<i[^>]*>é<\/i>/);

    await now.screen.copy("mine");
    const { x, y } = await browser.bounds("#words");
    await now.screen.click(x + 10, y + 8, 3);
    await expect
      .poll(() => now.desktop.readSelection({ formatted: true }))
      .toMatchObject({
        text: expect.stringContaining("some bold words"),
        html: expect.stringContaining("bold</b>"),
        editable: false,
        page: { url: "about:blank" },
      });
    expect(await now.desktop.readClipboard()).toEqual({ text: "mine" });
    await browser.focus("#closing");
    await expect.poll(() => now.desktop.readSelection({ formatted: false })).toBeUndefined();

    now.desktop.intercept({ keys: [], leadIn: ";" });
    expandOn(now.desktop, now.heard, ";q", [insert("typed"), insert(" ✓")]);
    await now.screen.type(";q;q.");
    await expect.poll(() => browser.text("#closing")).toBe("typed ✓typed ✓.");
  });

  test("with no window manager, the window under the pointer has the keys", async () => {
    const bare = await startScreen({ windowManager: false });
    const [desktop, heard] = [new X11Desktop(bare.env), recorder()];
    onTestFinished(() => desktop.stop().then(bare.stop));
    await desktop.start(heard);
    const xterm = await bare.openXterm();
    expandOn(desktop, heard, "qq", [insert("✓")]);
    await bare.type("qqAb qq.");
    await expect.poll(xterm.text).toBe("✓Ab ✓.");
  });

  test("it says what is wrong with no server and with no session bus", async () => {
    const capabilities = (env) => new X11Desktop(env).capabilities();
    expect((await now.desktop.capabilities()).slice(0, 2)).toMatchObject([
      { works: true },
      { works: true },
    ]);
    const [, fields] = await capabilities({ DISPLAY: now.screen.env.DISPLAY });
    expect(fields).toMatchObject({
      works: false,
      detail: expect.stringContaining("no session bus"),
    });
    await expect(new X11Desktop({}).start(recorder())).rejects.toThrow("DISPLAY is not set");
    await expect(now.desktop.open("--help")).rejects.toThrow("has no scheme");
  });
});
