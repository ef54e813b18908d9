import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { Accessibility } from "../../../host/desktop/linux/accessibility/accessibility.ts";
import { ROOT } from "../../../host/desktop/linux/accessibility/apps.ts";
import { Bus } from "../../../host/desktop/linux/accessibility/bus.ts";
import { DirectLine } from "../../../host/desktop/linux/accessibility/direct-line.ts";
import { Launcher } from "../../../host/desktop/linux/accessibility/launcher.ts";
import { Widget } from "../../../host/desktop/linux/accessibility/widget.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES, startScreen, until } from "../../support/x11.ts";

const OFFER = "org.a11y.atspi.Application.GetApplicationBusAddress";

describe.skipIf(lacks(...SCREEN_PACKAGES))("a direct line to a GTK app", () => {
  let screen, launcher, accessibility, bus;

  beforeAll(async () => {
    screen = await startScreen();
    launcher = await Launcher.open(screen.env);
    accessibility = new Accessibility(launcher.busAddress);
    bus = new Bus(launcher.busAddress);
  });

  afterAll(async () => {
    bus.close();
    accessibility.close();
    await launcher.close();
    await screen.stop();
  });

  async function openApp() {
    const gtk = await screen.openGtk();
    onTestFinished(() => gtk.close());
    await gtk.focus("view");
    const { widget } = await until(async () => {
      await accessibility.noteWindow(gtk.child.pid);
      return accessibility.field?.isMultiLine && accessibility.field;
    }, "the field");
    return { gtk, address: widget.address, root: [widget.address[0], ROOT] };
  }

  /** Without an `offer`, the app makes its own. */
  async function openLine({ address, root }, offer) {
    const call = vi.fn(async (to, method, ...rest) =>
      offer && method === OFFER ? [offer] : bus.call(to, method, ...rest),
    );
    const get = vi.fn((...args) => bus.get(...args));
    const line = new DirectLine({ call, get }, root);
    onTestFinished(() => line.close());
    await until(() => line.state !== "opening", "the line");
    const busCalls = () => call.mock.calls.length + get.mock.calls.length - 1;
    return { line, widget: new Widget(line, address), busCalls };
  }

  const insert = (widget, text) =>
    widget.call("EditableText.InsertText", "isi", 0, text, Buffer.byteLength(text));

  const read = (widget) =>
    Promise.all([
      widget.states(),
      widget.call("Text.GetText", "ii", 0, -1),
      widget.call("Text.GetSelection", "i", 0),
      widget.get("Text", "CaretOffset"),
      widget.get("Text", "CharacterCount"),
      widget.get("Text", "NoSuchProperty"),
    ]);

  test("edits and reads as the bus does, without it", async () => {
    const app = await openApp();
    const { widget, busCalls } = await openLine(app);
    const long = "Größe 😀\n".repeat(20_000);
    for (const text of ["a", "ab", "abc", "abcd", "é😀\n\ufffe", long]) {
      await widget.call("EditableText.DeleteText", "ii", 0, -1);
      expect(await insert(widget, text)).toEqual([true]);
      expect(await app.gtk.text("view")).toBe(text);
      expect(await read(widget)).toEqual(await read(new Widget(bus, app.address)));
    }
    expect(busCalls()).toBe(0);
  });

  test("outlasts a text that cannot be sent, and ends with the app", async () => {
    const app = await openApp();
    const { line, widget } = await openLine(app);
    expect(await insert(widget, "a\0b")).toEqual([]);
    expect(await insert(widget, "ab")).toEqual([true]);
    expect(line.state).toBe("open");
    app.gtk.close();
    await until(() => line.state === "closed", "the end of the line");
    expect(await widget.states()).toBeUndefined();
  });

  async function garblingSocket() {
    const path = join(screen.folder, "at-spi2-garbling");
    const server = createServer((socket) => {
      socket.on("error", () => {});
      socket.on("data", (bytes) =>
        socket.write(bytes[0] === 0 ? "OK 1\r\n" : "nonsense".repeat(9)),
      );
    });
    await once(server.listen(path), "listening");
    onTestFinished(() => void server.close());
    return `unix:path=${path}`;
  }

  test.each([
    ["is missing", () => `unix:path=${screen.folder}/at-spi2-missing`],
    ["is another app's", async () => (await bus.call((await openApp()).root, OFFER))[0]],
    ["answers with nonsense", garblingSocket],
  ])("leaves calls to the bus where the socket %s", async (_name, offer) => {
    const offered = await offer();
    const app = await openApp();
    const { line, widget } = await openLine(app, offered);
    expect(line.state).toBe("closed");
    await insert(widget, "right");
    expect(await app.gtk.text("view")).toBe("right");
  });
});
