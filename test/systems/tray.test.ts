import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { linuxTray } from "../../host/desktop/linux/tray/tray.ts";
import { watchXembedTray } from "../../host/desktop/x11/xembed-watch.ts";
import { processTree } from "../support/process-tree.ts";
import { startScreen, until } from "../support/x11.ts";
import { lacksApps } from "./desk.ts";

const XFCE_SETTINGS = `
  <channel name="xfce4-panel" version="1.0">
    <property name="configver" type="int" value="2"/>
    <property name="panels" type="array">
      <value type="int" value="1"/>
      <property name="panel-1" type="empty">
        <property name="position" type="string" value="p=6;x=0;y=0"/>
        <property name="position-locked" type="bool" value="true"/>
        <property name="size" type="uint" value="32"/>
        <property name="length" type="uint" value="1"/>
        <property name="plugin-ids" type="array"><value type="int" value="1"/></property>
      </property>
    </property>
    <property name="plugins" type="empty">
      <property name="plugin-1" type="string" value="systray"/>
    </property>
  </channel>`;

/** Each puts its tray into the top left corner. */
const PANELS = [
  {
    name: "xfce4-panel",
    scripts: 0,
    open(screen) {
      const folder = join(screen.folder, ".config/xfce4/xfconf/xfce-perchannel-xml");
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "xfce4-panel.xml"), XFCE_SETTINGS);
      screen.launch("xfce4-panel", ["--sm-client-disable"]);
    },
  },
  {
    name: "trayer",
    scripts: 1,
    open: (screen) =>
      screen.launch("trayer", ["--edge", "top", "--align", "left", "--widthtype", "request"]),
  },
];

/** The place of the menu on show, which is the only tall window. */
async function findMenu(screen) {
  const search = ["search", "--onlyvisible", "--class", "wrapper|tabext"];
  const found = await screen.xdotool(...search, "getwindowgeometry", "%@").catch(() => "");
  const places = found.matchAll(/Position: (\d+),(\d+).*\s+Geometry: \d+x(\d+)/g);
  const windows = Array.from(places, ([, x, y, height]) => ({ x: +x, y: +y, height: +height }));
  return windows.find(({ height }) => height > 60);
}

describe.skipIf(lacksApps)("the tray icon in a real panel", () => {
  test.each(PANELS)("has a menu that can be clicked in $name", async ({ open, scripts }) => {
    const screen = await startScreen();
    onTestFinished(() => screen.stop());
    const tray = linuxTray({ ...screen.env, HOME: screen.folder }, watchXembedTray);
    onTestFinished(() => tray.stop());
    const chosen = [];
    tray.chosen.on((action) => chosen.push(action));
    tray.show({ paused: false, needsSetup: true });
    open(screen);

    // A panel does not tell when it has drawn the icon, or fetched the menu.
    await until(async () => {
      const menu = await findMenu(screen);
      if (menu) await screen.click(menu.x + 60, menu.y + 40);
      else await screen.click(12, 12);
      await until(() => chosen.length > 0, "a choice", 700).catch(() => {});
      return chosen.length > 0;
    }, "the second entry to be chosen");
    expect(chosen[0]).toBe("pause");
    const running = () =>
      processTree(process.pid).filter(({ command }) => command.includes("xembed-icon.js"));
    await expect.poll(running).toHaveLength(scripts);
  });
});
