import type { TrayAction, TrayState } from "../../ui.ts";
import { app, type Cocoa, createReceiver, ns, report } from "./cocoa.ts";

const VARIABLE_LENGTH = -1;
const ACTIONS: readonly TrayAction[] = ["open", "pause", "setup", "quit"];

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
    const action = ACTIONS[Number(item.tag)];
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

function createMenu({ paused, needsSetup }: TrayState): Cocoa {
  const menu = ns.NSMenu.alloc.init;
  function add(title: string, action: TrayAction): void {
    const item = menu.addItemWithTitleActionKeyEquivalent(title, "choose:", "");
    item.target = target;
    item.tag = ACTIONS.indexOf(action);
  }
  add("Open Tabext", "open");
  add(paused ? "Resume" : "Pause", "pause");
  if (needsSetup) add("Finish Setup…", "setup");
  menu.addItem(ns.NSMenuItem.separatorItem);
  add("Quit Tabext", "quit");
  return menu;
}

export function setMenuBarItem(state: TrayState): void {
  statusItem ??= ns.NSStatusBar.systemStatusBar.statusItemWithLength(VARIABLE_LENGTH);
  statusItem.button.title = ";;";
  statusItem.button.toolTip = state.paused ? "Tabext is paused" : "Tabext";
  statusItem.button.appearsDisabled = state.paused;
  statusItem.menu = createMenu(state);
}
