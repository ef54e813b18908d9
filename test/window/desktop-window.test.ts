import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { findProgram } from "../../host/os/programs.ts";
import { launchBrowser } from "../support/browser.ts";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { processTree } from "../support/process-tree.ts";
import { windowBounds } from "../support/window-bounds.ts";
import { SCREEN_PACKAGES, startScreen, until } from "../support/x11.ts";

const PACKAGES = [...SCREEN_PACKAGES, "gir1.2-webkit2-4.1", "libglib2.0-bin"];
const DRAG_SOURCE = `
  imports.gi.versions.Gtk = imports.gi.versions.Gdk = "3.0";
  const { Gdk, Gtk } = imports.gi;
  Gtk.init(null);
  const file = new Gtk.Button({ label: "File" });
  file.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY);
  file.drag_source_add_uri_targets();
  file.connect("drag-data-get", (_file, _context, data) => data.set_uris(ARGV));
  const window = new Gtk.Window({ type: Gtk.WindowType.POPUP, title: "Drag me", child: file });
  window.move(0, 300);
  window.show_all();
  Gtk.main();`;
const MENU_PATH = "/MenuBar";

describe.skipIf(lacks(...PACKAGES))("the window and the tray, on a real desktop", () => {
  let screen, user, host;

  beforeAll(async () => {
    screen = await startScreen();
    user = createUser({
      "config.json": {
        snippets: [
          { key: "brb", abbreviation: "!b", expand: "back soon" },
          { key: "greet", abbreviation: "!hello", expand: "Hi {fill:Name}!" },
          { key: "size", abbreviation: "!s", expand: "Size {fill:Size|choices=S,M,L}" },
        ],
      },
    });
    host = await user.start({ env: screen.env });
    return async () => {
      await user.remove();
      await screen.stop();
    };
  });

  const callBus = (name, path, method, ...args) =>
    screen.run("gdbus", ["call", "--session", "-d", name, "-o", path, "-m", method, ...args], {
      timeout: 2000,
    });

  /** Waits for an item of the tray's menu. */
  function findInTray(label) {
    const askBus = (...call) => callBus("org.freedesktop.DBus", "/", ...call).catch(() => "");
    return until(async () => {
      for (const [name] of (await askBus("org.freedesktop.DBus.ListNames")).matchAll(/:1\.\d+/g)) {
        const owner = await askBus("org.freedesktop.DBus.GetConnectionUnixProcessID", name);
        if (!owner.includes(` ${host.child.pid},`)) continue;
        const menu = await callBus(
          name,
          MENU_PATH,
          "com.canonical.dbusmenu.GetLayout",
          "0",
          "1",
          "['label']",
        ).catch(() => "");
        const id = new RegExp(`(\\d+), {'label': <'${label}`).exec(menu)?.[1];
        if (id) return { name, id };
      }
    }, `the tray's item ${label}`);
  }

  /** Clicks an item as a panel does, through D-Bus. */
  async function chooseInTray(label) {
    const { name, id } = await findInTray(label);
    await callBus(name, MENU_PATH, "com.canonical.dbusmenu.Event", id, "clicked", "<0>", "0").catch(
      () => {},
    );
  }

  test("the playground in a browser expands once, though the desktop sees its keys too", async () => {
    const browser = await screen.openChromium();
    await browser.page.goto(`${host.url}#playground`);
    await browser.page.locator("textarea").waitFor();
    await screen.findWindow("^Tabext ;; ");
    await browser.focus("textarea");
    await screen.type("!b, ;;brb\t.");
    await expect.poll(() => browser.text("textarea")).toBe("back soon, back soon.");
    const usage = () => readFileSync(join(user.home, "usage.json"), "utf8");
    await expect.poll(usage).toContain('"count": 2');
    await browser.close();
  });

  describe("the shell", () => {
    const shells = () =>
      processTree(host.child.pid).filter(({ command }) => command.includes("shell.js"));
    let app;

    beforeEach(async () => {
      for (const { pid } of shells()) process.kill(pid, "SIGKILL");
      await expect.poll(shells).toEqual([]);
      app = await screen.openGtk();
      await app.focus("entry");
    });

    test("does not run for the popup, and starts when a snippet with fields is highlighted", async () => {
      await screen.type(";;brb");
      await screen.findWindow("Tabext popup");
      await screen.type("\t ");
      await expect.poll(() => app.text("entry")).toBe("back soon ");
      expect(shells()).toEqual([]);
      await screen.type(";;greet");
      await expect.poll(shells).toHaveLength(1);
      await screen.press("Escape");
    });

    test("starts when the abbreviation of one is half typed", async () => {
      await screen.type("!he");
      await expect.poll(shells).toHaveLength(1);
    });

    test("loses no key that is typed while it starts", async () => {
      await screen.type(";;greet\tMary Ann\n Bye", 5);
      await expect.poll(() => app.text("entry")).toBe("Hi Mary Ann! Bye");
    });
  });

  test("a choice made with the mouse in a form is inserted", async () => {
    const app = await screen.openGtk();
    await app.focus("entry");
    await screen.type("!s");
    await screen.activate(await screen.findWindow("Tabext dialog"));
    const overlays = async () =>
      (await screen.xdotool("search", "--onlyvisible", "--class", "tabext-overlay")).split("\n");
    const { x, y } = await windowBounds(screen, "Tabext dialog");
    await screen.click(x + 150, y + 90);
    await expect.poll(overlays).toHaveLength(2);
    await screen.click(x + 150, y + 140);
    await expect.poll(overlays).toHaveLength(1);
    await screen.press("Return");
    await expect.poll(() => app.text("entry")).toBe("Size M");
  });

  test("the tray pauses and resumes", async () => {
    const app = await screen.openGtk();
    await chooseInTray("Pause");
    await findInTray("Resume");
    await screen.type("!b ");
    await chooseInTray("Resume");
    await expect
      .poll(async () => (await screen.type("!b"), app.text("entry")))
      .toMatch(/^!b .*back soon/);
  });

  test("the tray opens the window, and files dragged onto it are imported", async () => {
    await chooseInTray("Finish Setup");
    await screen.findWindow("^Tabext ;;$");
    const files = {
      "one.csv": "abbreviation,content\n!one,uno\n",
      "my list.csv": "abbreviation,content\n!two,dos\n",
    };
    user.write(files);
    const urls = Object.keys(files).map((name) => pathToFileURL(join(user.home, name)).href);
    screen.launch("gjs", ["-c", DRAG_SOURCE, ...urls]);
    await screen.findWindow("^Drag me$");
    // The page takes no drop until it has loaded.
    async function dropAndExpand() {
      await screen.xdotool("mousemove", 20, 320, "mousedown", 1);
      for (const x of [40, 100, 140, 160, 180])
        await screen.xdotool("mousemove", x, 500, "sleep", 0.1);
      await screen.xdotool("mouseup", 1);
      return user.output(["expand", "!two"]);
    }
    await expect.poll(dropAndExpand).toBe("dos");
  });

  test("the tray quits", async () => {
    await chooseInTray("Quit");
    await expect.poll(() => host.child.exitCode).toBe(0);
  });

  test("without gjs, abbreviations and the popup still work, and doctor says what to install", async () => {
    const env = { ...screen.env, PATH: user.folder("empty") };
    const bare = await user.start({ env });
    await expect.poll(() => bare.log).toContain("gjs is not installed");
    expect((await user.run(["doctor"], { env })).stdout).toContain("apt-get install gjs");
    const app = await screen.openGtk();
    await app.focus("entry");
    await screen.type("!b;;");
    await screen.findWindow("Tabext popup");
    await expect.poll(() => app.text("entry")).toBe("back soon;;");
    await bare.stop();
  });

  test("the first-run page notices by itself that gjs has been installed, and forms then open", async () => {
    const newcomer = createUser({
      "config.json": { snippets: [{ key: "ask", expand: "{fill:Name}" }] },
    });
    const browser = await launchBrowser();
    onTestFinished(() => Promise.all([browser.close(), newcomer.remove()]));
    const programs = newcomer.folder("programs");
    const page = await browser.newPage();
    await page.goto((await newcomer.start({ env: { ...screen.env, PATH: programs } })).url);
    const advice = page.getByText("apt-get install gjs");
    await advice.waitFor();

    symlinkSync(findProgram("gjs"), join(programs, "gjs"));
    await advice.waitFor({ state: "detached" });
    const app = await screen.openGtk();
    await app.focus("entry");
    await screen.type(";;ask\t");
    await screen.findWindow("Tabext dialog");
  });
});
