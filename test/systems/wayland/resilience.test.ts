import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { AgentLink } from "../../../host/desktop/wayland/agent-link.ts";
import { MixedDesktop } from "../../../host/desktop/wayland/mixed-desktop.ts";
import { socketPath } from "../../../host/desktop/wayland/places.ts";
import { until } from "../../support/x11/waiting.ts";
import { recorder } from "../../desktop/contract.ts";
import { openGtk, openXterm } from "./support/apps.ts";
import { useApp, useSession } from "./support/desk.ts";
import { watchScreen } from "../../support/pictures.ts";
import { agentOf, COMPOSITORS, lacksWayland, on } from "./support/session.ts";

/** Nothing shows when Tabext has the keys again. */
function expandsAgain({ session }, field) {
  const expands = async () => {
    await field.enter();
    await session.type("qem");
    return until(async () => (await field.text()) === "dana@example", "the text", 1000).catch(
      () => false,
    );
  };
  return until(expands, "an expansion");
}

async function listenIn(session) {
  const [desktop, heard] = [new MixedDesktop(session.env), recorder()];
  await desktop.start(heard);
  onTestFinished(() => desktop.stop());
  return { desktop, heard };
}

describe.skipIf(lacksWayland).each(COMPOSITORS)("%s", (compositor) => {
  const desk = useSession(compositor, { settings: { appearance: "dark" } });

  describe("when Tabext fails", () => {
    useApp(desk, (session) => openGtk(session));

    test("a host that hangs loses no key, and changes nothing late when it wakes", async () => {
      const { host, gives, shows, app, session } = desk;
      await gives("a ;;ema", "a ;;ema");
      host.child.kill("SIGSTOP");
      await session.type("il\tBb; qem");
      await shows(app.view, "a ;;email\tBb; qem");
      host.child.kill("SIGCONT");
      await session.type(" on");
      await sleep(500);
      expect(await app.view.text()).toBe("a ;;email\tBb; qem on");
      await expandsAgain(desk, app.view);
    });

    test("a host that is killed with the palette open leaves the keyboard working", async () => {
      const { host, app, session } = desk;
      await app.view.enter();
      const screen = await watchScreen(session);
      await session.press("ctrl+shift+/");
      await screen.panel();
      host.child.kill("SIGKILL");
      await screen.gone();
      await desk.gives("Still qem", "Still qem");
      await desk.start();
      await expandsAgain(desk, app.view);
    });

    if (compositor !== "GNOME")
      test("an agent that is killed comes back", async () => {
        process.kill(agentOf(desk.session), "SIGKILL");
        await expandsAgain(desk, desk.app.view);
      });

    test("a second host is told that the keys are taken", async () => {
      const { heard } = await listenIn(desk.session);
      expect(heard.outages).toEqual([expect.stringContaining("Another Tabext")]);
    });

    test("a program without the user's key is refused, and hears nothing", async () => {
      const { env, folder } = desk.session;
      expect(statSync(dirname(socketPath(env))).mode & 0o777).toBe(0o700);
      const stranger = await AgentLink.open({ ...env, XDG_DATA_HOME: join(folder, "stranger") });
      const news = [];
      stranger.news.on((each) => news.push(each));
      expect(await stranger.hello("host")).toBe("wrong-secret");
      await desk.gives("qem", "dana@example");
      await expect(stranger.call("hold")).rejects.toThrow("lost");
      expect(news).toEqual([]);
    });
  });

  test("it serves again after the compositor has restarted", async () => {
    await desk.session.logIn();
    const app = await openGtk(desk.session);
    await expandsAgain(desk, app.view);
    expect(desk.host.log).toContain("Keys are being served again.");
  });
});

describe.skipIf(lacksWayland).each(on("sway", "GNOME"))(
  "on the lock screen of %s",
  (compositor) => {
    const desk = useSession(compositor, { starts: false });
    useApp(desk, (session) => openGtk(session));

    test("nothing that is typed reaches Tabext, which then goes on in silence", async () => {
      const { session, app } = desk;
      const { desktop, heard } = await listenIn(session);
      await desk.gives("before", "before");
      expect(desktop.focus()).toMatchObject({
        app: { id: "org.example.Fields", name: "Fields" },
        title: app.title,
        pid: expect.any(Number),
      });
      await app.call("setTitle", "Another title");
      await expect.poll(() => heard.titles).toContain("Another title");

      await desktop.writeClipboard({ text: "mine", html: "<b>mine</b>" });
      const unlock = await session.lock();
      await session.type("hunter2");
      await unlock("hunter2");
      await until(
        () => session.type(".").then(() => heard.typed.endsWith(".")),
        "keys to be heard",
      );
      expect(heard.typed).toMatch(/^before\.+$/);
      expect(await app.view.text()).toMatch(/^before\.+$/);
      expect(heard.outages).toEqual([]);
      await expect.poll(desktop.readClipboard).toEqual({ text: "mine", html: "<b>mine</b>" });
    });
  },
);

describe.skipIf(lacksWayland).each(on("sway"))("on %s", (compositor) => {
  const desk = useSession(compositor, { starts: false });
  useApp(desk, (session) => openGtk(session));
  const command = (text) => desk.session.runInRoot("swaymsg", [text]);

  test.each([
    ["its container had the focus", { before: "focus parent", after: "focus child" }],
    [
      "a window is given the focus behind it",
      { during: "floating toggle; focus parent; [title=Fields] focus", after: "floating toggle" },
    ],
  ])("a lock screen's keys are not heard when %s", async (_name, { before, during, after }) => {
    const { session } = desk;
    const { heard } = await listenIn(session);
    await desk.gives("before", "before");
    if (before) await command(before);
    const unlock = await session.lock();
    if (during) await command(during);
    await sleep(300);
    await session.type("hunter2");
    await unlock();
    await command(after);
    await until(() => session.type(".").then(() => heard.typed.endsWith(".")), "keys to be heard");
    expect(heard.typed).toMatch(/^before\.+$/);
  });

  test("a binding for a key's release runs once, and leaves no key down", async () => {
    const { session, app } = desk;
    await listenIn(session);
    const log = join(session.folder, "binding.log");
    await command(`bindsym --release j exec 'echo ran >> ${log}'`);
    await desk.gives("aj", "aj");
    await sleep(1200);
    await session.type("b");
    await desk.shows(app.view, "ajb");
    expect(readFileSync(log, "utf8")).toBe("ran\n");
  });
});

describe.skipIf(lacksWayland).each(on("sway"))("beside Fcitx 5 on %s", (compositor) => {
  const desk = useSession(compositor, { starts: false });

  test("Tabext leaves it the slot, says so, and still serves Xwayland's apps", async () => {
    const { session } = desk;
    session.launchInRoot("fcitx5", ["--disable=xcb,xim,notificationitem"]);
    await until(async () => /Another input method/.test(await desk.doctor()), "Fcitx");
    await desk.start();
    expect(desk.host.log).toMatch(/Another input method.*The bar works/);
    const terminal = await openXterm(session);
    await desk.gives("A qem", "A dana@example", { field: terminal.view });
    const app = await openGtk(session);
    await desk.gives("A qem", "A qem", { field: app.view });
  });
});

describe.skipIf(lacksWayland).each(on("KWin", "GNOME"))("before setup on %s", (compositor) => {
  const desk = useSession(compositor, { isSetUp: false });

  test("Tabext names each step, serves Xwayland's apps meanwhile, and can be undone", async () => {
    const { session, host } = desk;
    expect(host.log).toContain('Run "tabext setup"');
    expect(host.log).not.toContain("in any app");
    expect(await desk.doctor()).toContain('Run "tabext setup"');
    await desk.gives("A qem", "A dana@example", { field: (await openXterm(session)).view });

    const told = await session.setUp();
    if (compositor === "GNOME") {
      expect(told).toContain("Log out and in again");
      expect(await desk.doctor()).toContain("Log out and in again");
      await session.logIn();
    }
    const app = await openGtk(session);
    await expandsAgain(desk, app.view);

    await session.setUp("--undo");
    await expect
      .poll(() => host.log)
      .toMatch(/served again.*(connection to the compositor was lost)/s);
    await desk.gives("A qem", "A qem", { field: app.view });
  });
});

describe.skipIf(lacksWayland).each(on("KWin"))(
  "where %s has another input method",
  (compositor) => {
    const desk = useSession(compositor, { isSetUp: false, starts: false });

    test("setup leaves it there, and says what is missing", async () => {
      const { session } = desk;
      const setting = ["--file", "kwinrc", "--group", "Wayland", "--key", "InputMethod"];
      const fcitx = "/usr/share/applications/org.fcitx.Fcitx5.desktop";
      await session.runInRoot("kwriteconfig6", [...setting, "--notify", fcitx]);
      expect(await session.setUp()).toContain("is org.fcitx.Fcitx5, and stays so");
      expect((await session.runInRoot("kreadconfig6", setting)).trim()).toBe(fcitx);
      expect(await desk.doctor()).toMatch(/Another input method.*System Settings/s);
    });
  },
);
