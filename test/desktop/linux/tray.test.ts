import { Message, Variant } from "@jellybrick/dbus-next";
import { existsSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { linuxTray, trayCapability } from "../../../host/desktop/linux/tray/tray.ts";
import { watchXembedTray } from "../../../host/desktop/x11/xembed-watch.ts";
import { Connection } from "../../../host/desktop/x11/connection.ts";
import { lacks } from "../../support/needs.ts";
import { processTree } from "../../support/process-tree.ts";
import { BROKEN_SESSIONS, joinBus, testSession } from "../../support/session-bus.ts";
import { SCREEN_PACKAGES, startScreen, until } from "../../support/x11.ts";

const RUNNING = { paused: false, needsSetup: false };
const ITEM = "org.kde.StatusNotifierItem";

function showTray(env) {
  const tray = linuxTray(env, watchXembedTray);
  const chosen = [];
  tray.chosen.on((action) => chosen.push(action));
  onTestFinished(() => tray.stop());
  tray.show(RUNNING);
  return { tray, chosen };
}

/** A panel's side of the protocol. Resolves once the icon has registered. */
async function startPanel(env, { refusals = 0 } = {}) {
  const { bus, call, askBus } = await joinBus(env.DBUS_SESSION_BUS_ADDRESS);
  let item;
  bus.addMethodHandler((message) => {
    if (message.member !== "RegisterStatusNotifierItem" || refusals-- > 0) return false;
    [item] = message.body;
    bus.send(Message.newMethodReturn(message));
    return true;
  });
  await bus.requestName("org.kde.StatusNotifierWatcher");
  await until(() => item, "the icon");
  const signals = [];
  bus.on("message", ({ sender, member }) => sender === item && member && signals.push(member));
  await askBus("AddMatch", "s", `type='signal',sender='${item}'`);

  async function get(name) {
    const method = "org.freedesktop.DBus.Properties.Get";
    return (await call(item, "/StatusNotifierItem", method, "ss", ITEM, name))[0].value;
  }
  const menuPath = await get("Menu");
  const askMenu = (member, ...values) =>
    call(item, menuPath, `com.canonical.dbusmenu.${member}`, ...values);
  async function entries() {
    const [, [, , children]] = await askMenu("GetLayout", "iias", 0, -1, []);
    return new Map(children.map(({ value: [id, { label, type }] }) => [(label ?? type).value, id]));
  }
  return {
    signals,
    get,
    askMenu,
    entries,
    labels: async () => [...(await entries()).keys()],
    send: (id, event) => askMenu("Event", "isvu", id, event, new Variant("i", 0), 0),
    hasIcon: async () => (await askBus("NameHasOwner", "s", item))[0],
    quit: () => bus.disconnect(),
  };
}

/** Only claims to be an old system tray, which is all that the host looks at. */
async function claimOldTray(screen) {
  const x = await Connection.open(screen.env.DISPLAY);
  onTestFinished(() => x.close());
  x.client.SetSelectionOwner(x.createWindow(), await x.atom("_NET_SYSTEM_TRAY_S0"), 0);
  await x.roundTrip();
  return x;
}

const scripts = () =>
  processTree(process.pid)
    .filter(({ command }) => command.includes("xembed-icon.js"))
    .map(({ pid }) => pid);

describe.skipIf(lacks(...SCREEN_PACKAGES))("the tray icon", () => {
  test("shows the state, and tells the panel of a change", async () => {
    const { env } = await testSession();
    const { tray } = showTray(env);
    const panel = await startPanel(env);
    expect(await panel.labels()).toEqual(["Open Tabext", "Pause", "separator", "Quit"]);
    expect(await panel.get("IconName")).toMatch(/tabext\.svg$/);

    tray.show({ ...RUNNING });
    tray.show({ paused: true, needsSetup: true });
    const labels = ["Open Tabext", "Resume", "Finish Setup…", "separator", "Quit"];
    expect(await panel.labels()).toEqual(labels);
    expect(await panel.get("IconName")).toMatch(/tabext-paused\.svg$/);
    expect(existsSync(await panel.get("IconName"))).toBe(true);
    const signals = ["ItemsPropertiesUpdated", "LayoutUpdated", "NewIcon", "NewToolTip"];
    expect(panel.signals).toEqual(signals);
  });

  test("acts on clicks only, and not on those for an entry that has gone", async () => {
    const { env } = await testSession();
    const { tray, chosen } = showTray(env);
    tray.show({ paused: false, needsSetup: true });
    const panel = await startPanel(env);
    const ids = await panel.entries();
    await panel.send(ids.get("Quit"), "hovered");
    await panel.send(ids.get("Finish Setup…"), "clicked");
    tray.show(RUNNING);
    await panel.send(ids.get("Finish Setup…"), "clicked");
    await panel.send(ids.get("separator"), "clicked");
    const clicks = [99, ids.get("Pause")].map((id) => [id, "clicked", new Variant("s", ""), 0]);
    expect(await panel.askMenu("EventGroup", "a(isvu)", clicks)).toEqual([[99]]);
    await expect.poll(() => chosen).toEqual(["setup", "pause"]);
  });

  test("refuses bad questions, and goes on", async () => {
    const { env } = await testSession();
    showTray(env);
    const panel = await startPanel(env);
    const invalid = { type: "org.freedesktop.DBus.Error.InvalidArgs" };
    await expect(panel.askMenu("GetLayout", "s", "all")).rejects.toMatchObject(invalid);
    await expect(panel.askMenu("GetLayout", "iias", 99, 1, [])).rejects.toMatchObject(invalid);
    await expect(panel.get("constructor")).rejects.toMatchObject(invalid);
    expect(await panel.get("Title")).toBe("Tabext");
  });

  test("comes back with a panel that is slow to get ready, and goes when stopped", async () => {
    const { env } = await testSession();
    const { tray } = showTray(env);
    (await startPanel(env)).quit();
    const panel = await startPanel(env, { refusals: 1 });
    expect(await panel.hasIcon()).toBe(true);
    expect(await trayCapability(env, watchXembedTray)).toMatchObject({
      works: true,
      detail: "StatusNotifierItem.",
    });
    await tray.stop();
    await expect.poll(panel.hasIcon).toBe(false);
  });

  test("runs a script only while there is an old tray and no newer one", async () => {
    const screen = await startScreen({ windowManager: false });
    onTestFinished(() => screen.stop());
    const { tray } = showTray(screen.env);
    const oldTray = await claimOldTray(screen);
    await expect.poll(scripts).toHaveLength(1);
    const panel = await startPanel(screen.env);
    await expect.poll(scripts).toEqual([]);
    panel.quit();
    await expect.poll(scripts).toHaveLength(1);
    await oldTray.close();
    await expect.poll(scripts).toEqual([]);

    await claimOldTray(screen);
    const crashed = await until(() => scripts()[0], "the script");
    process.kill(crashed, "SIGKILL");
    await until(() => scripts().some((pid) => pid !== crashed), "another script");
    await tray.stop();
    expect(scripts()).toEqual([]);
  });

  test("has doctor ask for gjs only where an old tray needs it", async () => {
    const screen = await startScreen({ windowManager: false });
    onTestFinished(() => screen.stop());
    const withoutGjs = { ...screen.env, PATH: screen.folder };
    expect(await trayCapability(withoutGjs, watchXembedTray)).toMatchObject({ works: true });
    await claimOldTray(screen);
    expect(await trayCapability(screen.env, watchXembedTray)).toMatchObject({
      works: true,
      detail: "XEmbed.",
    });
    const advice = expect.stringContaining("apt-get install gjs");
    expect(await trayCapability(withoutGjs, watchXembedTray)).toMatchObject({
      works: false,
      detail: advice,
    });
  });

  test.each(Object.keys(BROKEN_SESSIONS))("uses an old tray with %s", async (fault) => {
    const screen = await startScreen({ windowManager: false });
    onTestFinished(() => screen.stop());
    await claimOldTray(screen);
    showTray({ ...(await BROKEN_SESSIONS[fault]()), DISPLAY: screen.env.DISPLAY });
    await expect.poll(scripts).toHaveLength(1);
  });
});
