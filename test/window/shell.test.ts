import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { gtkShell, IDLE_MS } from "../../host/desktop/linux/gtk-shell.ts";
import { shellWindows } from "../../host/desktop/shell/shell-ui.ts";
import { NO_SURFACES } from "../../host/window/page-surfaces.ts";
import { writeFiles } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { processTree } from "../support/process-tree.ts";
import { windowBounds } from "../support/window-bounds.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";
import { startWindows } from "./support.ts";

describe.skipIf(lacks(...SCREEN_PACKAGES, "gir1.2-webkit2-4.1"))("the GTK shell", () => {
  let screen, ui, presenter;
  const activeTitle = () => screen.xdotool("getactivewindow", "getwindowname").catch(() => "");
  const isShown = (title) =>
    screen.xdotool("search", "--onlyvisible", "--name", title).then(Boolean, () => false);
  const shellProcesses = (name) =>
    processTree(process.pid).filter(({ command }) => command.includes(name));

  async function startShell(env = screen.env) {
    const shell = gtkShell({ PATH: process.env.PATH, HOME: screen.folder, ...env });
    const started = await startWindows({ ...shellWindows(shell), surfaces: NO_SURFACES });
    shell.allow();
    return { ...started, shell, stop: () => Promise.all([shell.stop(), started.server.close()]) };
  }

  const FORM = { title: "Reply", from: "A", fields: [{ id: "to", label: "To" }] };

  beforeAll(async () => {
    screen = await startScreen({ size: "1280x800" });
    ui = await startShell();
    presenter = ui.windows.presenter;
    await screen.openGtk();
    return () => ui.stop().then(screen.stop);
  });

  test("it starts on demand, stays for an open form and for what was copied there, and then ends", async () => {
    const brief = await startShell();
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
    onTestFinished(() => (vi.useRealTimers(), brief.stop()));
    const isInUse = async () => (await brief.shell.ask((id) => ({ type: "inUse", id }))).isInUse;
    expect(shellProcesses("shell.js")).toEqual([]);
    const answer = brief.windows.presenter.prompt(FORM);
    await expect.poll(activeTitle).toBe("Tabext dialog");
    expect(await isInUse()).toBe(true);
    await screen.press("a", "ctrl+a", "ctrl+c");
    await expect.poll(() => screen.clipboard()).toBe("a");
    await screen.press("Return");
    expect(await answer).toEqual({ to: "a" });
    expect(await isInUse()).toBe(true);

    await screen.copy("another program's");
    await expect.poll(isInUse).toBe(false);
    const ended = brief.shell.reports.next();
    vi.advanceTimersByTime(IDLE_MS);
    expect(await ended).toEqual({ type: "ended" });
    await expect.poll(() => shellProcesses("shell.js")).toEqual([]);
    const again = brief.windows.presenter.prompt(FORM);
    await expect.poll(activeTitle).toBe("Tabext dialog");
    await screen.press("b", "Return");
    expect(await again).toEqual({ to: "b" });
  });

  test("a form takes the keyboard, and has gone when it answers", async () => {
    const answer = presenter.prompt(FORM);
    await expect.poll(activeTitle).toBe("Tabext dialog");
    await screen.press("a", "l", "l", "Return");
    expect(await answer).toEqual({ to: "all" });
    expect(await isShown("Tabext dialog")).toBe(false);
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

  test("no process has the token among its arguments", async () => {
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
    "after %s is killed, a form comes back",
    async (name) => {
      const answer = presenter.prompt(FORM);
      await expect.poll(activeTitle).toBe("Tabext dialog");
      const [{ pid }] = shellProcesses("shell.js");
      process.kill(shellProcesses(name)[0].pid, "SIGKILL");
      await expect.poll(() => shellProcesses("shell.js")[0]?.pid ?? pid).not.toBe(pid);
      await expect.poll(activeTitle).toBe("Tabext dialog");
      await screen.press("a", "Return");
      expect(await answer).toEqual({ to: "a" });
    },
  );

  test("on a desktop with large fonts, the window grows with its page", async () => {
    await screen.setResources("Xft.dpi: 144");
    process.kill(shellProcesses("shell.js")[0].pid, "SIGKILL");
    const answer = presenter.prompt(FORM);
    await expect.poll(async () => (await windowBounds(screen, "Tabext dialog")).width).toBe(600);
    await expect.poll(activeTitle).toBe("Tabext dialog");
    await screen.press("Escape");
    await answer;
  });

  test("a shell that cannot open the display says why, fails the form, and is not started again", async () => {
    const blind = await startShell({ DISPLAY: "" });
    onTestFinished(blind.stop);
    const failure = blind.shell.reports.next();
    await expect(blind.windows.presenter.prompt(FORM)).rejects.toThrow("no window to ask in");
    expect(await failure).toMatchObject({
      type: "failed",
      reason: expect.stringContaining("display"),
    });
    expect(blind.windows.presenter.canAsk).toBe(false);
  });
});
