import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { gtkUi } from "../../host/desktop/linux/gtk-shell.ts";
import { writeFiles } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { processTree } from "../support/process-tree.ts";
import { windowBounds } from "../support/window-bounds.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";
import { popupView, startWindows } from "./support.ts";

describe.skipIf(lacks(...SCREEN_PACKAGES, "gir1.2-webkit2-4.1"))("the GTK shell", () => {
  let screen, app, ui, presenter;
  const gestures = [];
  const record = (gesture) => gestures.push(gesture);
  const activeTitle = () => screen.xdotool("getactivewindow", "getwindowname").catch(() => "");
  const isShown = (title) =>
    screen.xdotool("search", "--onlyvisible", "--name", title).then(Boolean, () => false);
  const shellProcesses = (name) =>
    processTree(process.pid).filter(({ command }) => command.includes(name));

  beforeAll(async () => {
    screen = await startScreen({ size: "1280x800" });
    const shell = gtkUi({
      PATH: process.env.PATH,
      HOME: screen.folder,
      ...screen.env,
    });
    ui = await startWindows(shell);
    presenter = ui.windows.presenter;
    shell.start();
    app = await screen.openGtk();
    return async () => {
      await shell.stop();
      await ui.server.close();
      await screen.stop();
    };
  });

  test("the popup is whole on screen, takes clicks, and leaves the keyboard in the app", async () => {
    await app.focus("entry");
    presenter.showPopup(popupView(), { x: 1270, y: 790, width: 1, height: 10 }, record);
    const { x, y, width, height } = await windowBounds(screen, "Tabext popup");
    expect([x + width, y + height]).toEqual([1280, 784]);
    await screen.click(x + 100, y + 100);
    await expect.poll(() => gestures.splice(0)).toEqual([{ type: "accept", row: 1 }]);
    await screen.type("still here");
    await expect.poll(() => app.text("entry")).toBe("still here");
    presenter.hidePopup();
    await expect.poll(() => isShown("Tabext popup")).toBe(false);
  });

  test("a popup that was small when hidden comes back whole, in its new place", async () => {
    const anchor = { x: 116, y: 84, width: 1, height: 10 };
    presenter.showPopup(popupView({ typed: "zz", rows: [] }), { ...anchor, x: 400 }, record);
    const small = await windowBounds(screen, "Tabext popup");
    presenter.hidePopup();
    await expect.poll(() => isShown("Tabext popup")).toBe(false);

    presenter.showPopup(popupView(), anchor, record);
    const bounds = () => windowBounds(screen, "Tabext popup");
    await expect.poll(bounds).toMatchObject({ x: 100, y: 100 });
    await expect.poll(async () => (await bounds()).height).toBeGreaterThan(small.height);
    await screen.click(200, 200);
    await expect.poll(() => gestures.splice(0)).toEqual([{ type: "accept", row: 1 }]);
    presenter.hidePopup();
    await expect.poll(() => isShown("Tabext popup")).toBe(false);
  });

  test("a form takes the keyboard, and has gone when it answers", async () => {
    const answer = presenter.prompt({
      title: "Reply",
      from: "A",
      fields: [{ id: "to", label: "To" }],
    });
    await expect.poll(activeTitle).toBe("Tabext dialog");
    await screen.press("a", "l", "l", "Return");
    expect(await answer).toEqual({ to: "all" });
    expect(await isShown("Tabext dialog")).toBe(false);
  });

  test("a notice that would cover a dialog's buttons waits for it", async () => {
    presenter.notify({ severity: "info", title: "AI", message: "Not inserted.", text: "Answer" });
    await screen.findWindow("Tabext notices");
    const withdrawal = new AbortController();
    const anchor = { x: 1270, y: 799, width: 1, height: 1 };
    void presenter.prompt({ title: "Reply", from: "A", fields: [], anchor }, withdrawal.signal);
    await expect.poll(() => isShown("Tabext notices")).toBe(false);
    withdrawal.abort();
    await screen.findWindow("Tabext notices");
  });

  test("the palette reports its keys, and is dismissed by a click elsewhere", async () => {
    presenter.showPalette(popupView(), record);
    await expect.poll(activeTitle).toBe("Tabext palette");
    await screen.press("a", "Down");
    await expect
      .poll(() => gestures)
      .toEqual([
        { type: "query", text: "a" },
        { type: "key", key: "Down" },
      ]);
    await screen.activate(app.window);
    await expect.poll(() => gestures.at(-1)).toEqual({ type: "dismiss" });
    await presenter.hidePalette();
  });

  test("the file chooser gives the path that the user chose", async () => {
    const file = join(writeFiles(screen.folder, { "picked.txt": "" }), "picked.txt");
    const path = presenter.choosePath({ title: "Pick a file", type: "file" });
    await expect.poll(activeTitle).toBe("Pick a file");
    await screen.press("ctrl+l");
    await screen.type(file);
    await expect.poll(() => screen.press("Return").then(() => isShown("Pick a file"))).toBe(false);
    expect(await path).toBe(file);
  });

  test("the folder chooser takes a typed path", async () => {
    const path = presenter.choosePath({ title: "Pick a folder", type: "folder" });
    await expect.poll(activeTitle).toBe("Pick a folder");
    await screen.press("ctrl+l");
    await screen.type(`${screen.folder}/`);
    await expect
      .poll(() => screen.press("Return").then(() => isShown("Pick a folder")))
      .toBe(false);
    expect(await path).toBe(screen.folder);
  });

  test("panels share one web process, and no process has the token among its arguments", async () => {
    const token = new URL(ui.server.url()).searchParams.get("token");
    expect(shellProcesses("WebKitWebProcess")).toHaveLength(1);
    expect(shellProcesses(token)).toEqual([]);
  });

  test("the library window opens once, and closing it frees its web process", async () => {
    const opened = new Promise((resolve) => ui.windows.tabOpened.on(resolve));
    ui.windows.open({ page: "playground" });
    ui.windows.open({ page: "playground" });
    await opened;
    await expect.poll(activeTitle).toBe("Tabext ;;");
    expect(shellProcesses("WebKitWebProcess")).toHaveLength(2);
    await screen.press("alt+F4");
    await expect.poll(() => shellProcesses("WebKitWebProcess")).toHaveLength(1);
  });

  test.each(["shell.js", "WebKitWebProcess", "WebKitNetworkProcess"])(
    "after %s is killed, the bar comes back",
    async (name) => {
      presenter.showBar(
        { buttons: [{ id: "a", title: "Act" }] },
        { x: 600, y: 400, width: 0, height: 0 },
        record,
      );
      await screen.findWindow("Tabext bar");
      const [{ pid }] = shellProcesses("shell.js");
      process.kill(shellProcesses(name)[0].pid, "SIGKILL");
      await expect.poll(() => shellProcesses("shell.js")[0]?.pid ?? pid).not.toBe(pid);
      const { x, y } = await windowBounds(screen, "Tabext bar");
      await screen.click(x + 20, y + 20);
      await expect.poll(() => gestures.splice(0).at(-1)).toBe("a");
      presenter.hideBar();
    },
  );

  test("on a desktop with large fonts, the window grows with its page", async () => {
    await screen.run("xprop", [
      "-root",
      "-f",
      "RESOURCE_MANAGER",
      "8s",
      "-set",
      "RESOURCE_MANAGER",
      "Xft.dpi: 144",
    ]);
    process.kill(shellProcesses("shell.js")[0].pid, "SIGKILL");
    presenter.showPopup(
      popupView({ style: { width: 600 } }),
      { x: 0, y: 0, width: 1, height: 10 },
      record,
    );
    await expect.poll(async () => (await windowBounds(screen, "Tabext popup")).width).toBe(900);
  });

  test("a shell that cannot open the display says why, and is not started again", async () => {
    const shell = gtkUi({ DISPLAY: "" });
    const failure = new Promise((resolve) => shell.surfaces.events.on(resolve));
    shell.start();
    expect(await failure).toMatchObject({
      type: "failed",
      reason: expect.stringContaining("display"),
    });
    expect(shell.available).toBe(false);
  });
});
