import { randomBytes } from "node:crypto";
import { describe, expect, onTestFinished, test } from "vitest";
import { openClipboard } from "../../../host/desktop/x11/clipboard/clipboard.ts";
import { contentsOf } from "../../../host/desktop/linux/clipboard/contents.ts";
import { answerRequest } from "../../../host/desktop/x11/clipboard/selection-answer.ts";
import { Connection, CURRENT_TIME } from "../../../host/desktop/x11/connection.ts";
import { Timeline } from "../../../host/desktop/linux/timeline.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES } from "../../support/x11.ts";
import { startClipboardManager } from "../../support/x11/clipboard-manager.ts";
import { around, expandOn, insert, PASTED } from "../contract.ts";
import { onScreen } from "./on-screen.ts";

describe.skipIf(lacks(...SCREEN_PACKAGES))("the clipboard on X11", () => {
  const now = onScreen();
  const { edit, shows } = now;

  test("an empty clipboard is empty again after a paste", async () => {
    await edit("", insert("✓"));
    await shows("✓");
    await expect.poll(() => now.screen.selectionBytes("TARGETS")).toBeUndefined();
  });

  test.each([
    ["UTF8_STRING", Buffer.from("ä".repeat(1 << 19))],
    ["text/html", Buffer.from("<p>é</p>".repeat(1 << 17))],
    ["image/png", randomBytes(3 << 20)],
  ])("a megabyte or more of %s survives two pastes", async (target, bytes) => {
    await now.screen.copy(bytes, { target });
    await edit("", insert("✓"));
    await edit("", insert("→"));
    await shows("✓→");
    expect((await now.screen.selectionBytes(target))?.equals(bytes)).toBe(true);
  });

  test("every format that the pasting app itself had copied survives", async () => {
    const targets = async () => (await now.screen.selectionBytes("TARGETS")).toString().split("\n");
    await now.gtk.call("copy", "Größe");
    await expect.poll(() => now.screen.clipboard()).toBe("Größe");
    const before = (await targets()).filter((name) => name !== "SAVE_TARGETS");
    await edit("", insert("✓"));
    expect((await targets()).sort()).toEqual(before.sort());
    expect(await now.desktop.readClipboard()).toEqual({ text: "Größe" });
  });

  test("the user's own paste straight after ours gets the user's text", async () => {
    await now.screen.copy("mine");
    await edit("", insert("✓"));
    await now.screen.press("ctrl+v");
    await shows("✓mine");
  });

  test("what the user copies straight after a paste stays", async () => {
    await now.screen.copy("old");
    await edit("", insert("✓"));
    await now.screen.copy("new");
    await now.desktop.perform("paste");
    await shows("✓new");
  });

  test("an app that reads 600 ms late gets each expansion, before the keys behind it", async () => {
    await now.screen.copy("old");
    await now.gtk.focus("late");
    expandOn(now.desktop, now.heard, "qq", [around("«", "»")], PASTED);
    await now.screen.type("qqab qqcd");
    await shows("«ab «cd»»", "late");
    expect(await now.screen.clipboard()).toBe("old");
  });

  describe("an app that sleeps through an event, as Chromium can, is woken", () => {
    async function sleepyApp() {
      const open = () => Connection.open(now.screen.env.DISPLAY);
      const [host, app] = [await open(), await open()];
      onTestFinished(() => Promise.all([host.close(), app.close()]));
      const clipboard = await openClipboard(host, new Timeline());
      return { app, window: app.createWindow(), clipboard, atom: await app.atom("CLIPBOARD") };
    }
    const next = (app, name) => app.next(name, () => true, 5000);

    test("while it pastes, and more than once", async () => {
      const { app, window, clipboard, atom } = await sleepyApp();
      const loan = await clipboard.lend({ text: "✓" }, String(window), { primaryToo: false });
      onTestFinished(() => loan.end());
      expect(await next(app, "ClientMessage")).toBeDefined();

      const heard = [];
      app.on("SelectionNotify", () => app.on("ClientMessage", ({ wid }) => heard.push(wid)));
      const requestor = app.createWindow();
      const targets = await app.atom("TARGETS");
      app.client.ConvertSelection(requestor, atom, targets, targets, CURRENT_TIME);
      await expect.poll(() => heard.slice(0, 2)).toEqual([requestor, requestor]);
    });

    test("while it is asked for what it has copied", async () => {
      const { app, window, clipboard, atom } = await sleepyApp();
      app.client.SetSelectionOwner(window, atom, CURRENT_TIME);
      await app.roundTrip();
      app.on("SelectionRequest", async (request) => {
        await next(app, "ClientMessage");
        await answerRequest(app, request, contentsOf({ text: "mine" }), CURRENT_TIME);
      });
      expect(await clipboard.read()).toEqual({ text: "mine" });
    });
  });

  describe("with a manager that takes over an empty clipboard", () => {
    async function startManager() {
      const manager = await startClipboardManager(now.screen);
      onTestFinished(manager.stop);
      await now.screen.copy("mine");
      await expect.poll(() => manager.history).toEqual(["mine"]);
      return manager;
    }

    test("it hears of the loan and of its end, and gets the user's text both times", async () => {
      const { history } = await startManager();
      await edit("", insert("✓"));
      await shows("✓");
      await expect.poll(() => history).toEqual(["mine", "mine", "mine"]);
    });

    test("Chromium's HTML is read, and the user's clipboard stays", async () => {
      await startManager();
      const browser = await now.screen.openChromium({ html: "<p>some <b>bold</b> words</p>" });
      onTestFinished(browser.close);
      const { x, y } = await browser.bounds("p");
      await expect
        .poll(async () => {
          await now.screen.click(x + 10, y + 8, 3);
          return (await now.desktop.readSelection({ formatted: false }))?.text;
        })
        .toContain("some bold words");
      for (let round = 0; round < 5; round++) {
        const { html } = await now.desktop.readSelection({ formatted: true });
        expect(html).toContain("bold</b>");
        expect(await now.screen.clipboard()).toBe("mine");
      }
    });
  });

  test("MULTIPLE gives each format that there is, and marks the others", async () => {
    await now.desktop.writeClipboard({ text: "Größe", html: "<b>ö</b>" });
    const x = await Connection.open(now.screen.env.DISPLAY);
    onTestFinished(() => x.close());
    const window = x.createWindow();
    const atoms = (...names) => Promise.all(names.map((name) => x.atom(name)));
    const pairs = await atoms("UTF8_STRING", "ONE", "image/png", "TWO", "text/html", "THREE");
    const [clipboard, multiple, list, type] = await atoms(
      "CLIPBOARD",
      "MULTIPLE",
      "LIST",
      "ATOM_PAIR",
    );
    x.client.ChangeProperty(0, window, list, type, 32, pairs);
    x.client.ConvertSelection(window, clipboard, multiple, list, CURRENT_TIME);
    expect(await x.next("SelectionNotify", () => true, 60_000)).toMatchObject({ property: list });
    expect(await x.numbers(window, "LIST")).toEqual(pairs.with(3, 0));
    expect(String((await x.property(window, "ONE")).data)).toBe("Größe");
    expect(String((await x.property(window, "THREE")).data)).toMatch(/<b>ö<\/b>$/);
  });

  test("an app that never pastes gets the user's keys all the same", async () => {
    await now.screen.copy("old");
    await now.gtk.focus("readonly");
    const pasting = edit("", insert("✓"));
    await now.screen.type("abc");
    await pasting;
    await now.hears("abc");
    expect(await now.desktop.readClipboard()).toEqual({ text: "old" });
  });

  test("a megabyte can be pasted", async () => {
    const text = "a line of text ✓\n".repeat(60_000);
    await now.gtk.focus("view");
    onTestFinished(() => now.gtk.setText("", "view"));
    await edit("", insert(text));
    await expect.poll(async () => (await now.gtk.text("view")) === text).toBe(true);
  });

  test("xterm pastes, and both selections are as they were", async () => {
    await now.screen.copy("copied");
    await now.screen.copy("selected", { selection: "primary" });
    const xterm = await now.screen.openXterm();
    onTestFinished(xterm.close);
    await now.focusIsOn(xterm.window);
    expandOn(now.desktop, now.heard, "qq", [insert("Typed "), around("«✓", "»")]);
    await now.screen.type("qqab");
    await expect.poll(xterm.text).toBe("Typed «✓ab»");
    await now.desktop.perform("paste");
    await expect.poll(xterm.text).toBe("Typed «✓abcopied»");
    expect(await now.screen.clipboard()).toBe("copied");
    expect(await now.screen.clipboard("primary")).toBe("selected");
    expect(await now.desktop.readField()).toBeUndefined();
  });

  test("the clipboard outlives the host", async () => {
    await now.screen.copy("<i>kept</i>", { target: "text/html" });
    await edit("", insert("✓"));
    await now.desktop.stop();
    expect(String(await now.screen.selectionBytes("text/html"))).toBe("<i>kept</i>");
  });
});
