import { TRAY_ACTIONS, trayMenu, trayTooltip } from "../../tray-menu.ts";
import type { TrayState } from "../../ui.ts";
import { app, type Cocoa, createReceiver, ns, report } from "./cocoa.ts";

const VARIABLE_LENGTH = -1;

/** A capital letter stands for that key with Shift. */
const SHORTCUTS = [
  ["Undo", "undo:", "z"],
  ["Redo", "redo:", "Z"],
  ["Cut", "cut:", "x"],
  ["Copy", "copy:", "c"],
  ["Paste", "paste:", "v"],
  ["Select All", "selectAll:", "a"],
  ["Close", "performClose:", "w"],
] as const;

const target = createReceiver("TabextMenuTarget", {
  "choose:": (item) => {
    const action = TRAY_ACTIONS[Number(item.tag)];
    if (action) report({ type: "tray", action });
  },
});

let statusItem: Cocoa;

/** It is never shown, but Cmd+V and the like work only through a menu. */
export function installShortcuts(): void {
  const edit = ns.NSMenu.alloc.initWithTitle("Edit");
  for (const [title, action, key] of SHORTCUTS) {
    edit.addItemWithTitleActionKeyEquivalent(title, action, key);
  }
  const holder = ns.NSMenuItem.alloc.init;
  holder.submenu = edit;
  const main = ns.NSMenu.alloc.init;
  main.addItem(holder);
  app.mainMenu = main;
}

function createMenu(state: TrayState): Cocoa {
  const menu = ns.NSMenu.alloc.init;
  for (const entry of trayMenu(state)) {
    if (entry === "separator") {
      menu.addItem(ns.NSMenuItem.separatorItem);
      continue;
    }
    // On a Mac, Quit always names its app.
    const title = entry.action === "quit" ? `${entry.label} Tabext` : entry.label;
    const item = menu.addItemWithTitleActionKeyEquivalent(title, "choose:", "");
    item.target = target;
    item.tag = TRAY_ACTIONS.indexOf(entry.action);
  }
  return menu;
}

export function setMenuBarItem(state: TrayState): void {
  statusItem ??= ns.NSStatusBar.systemStatusBar.statusItemWithLength(VARIABLE_LENGTH);
  statusItem.button.title = ";;";
  statusItem.button.toolTip = trayTooltip(state);
  statusItem.button.appearsDisabled = state.paused;
  statusItem.menu = createMenu(state);
}
