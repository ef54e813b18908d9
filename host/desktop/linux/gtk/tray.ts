import type { TrayAction, TrayState } from "../../ui.ts";
import { type GObject, Gtk, report, siblingPath } from "./toolkit.ts";

declare const imports: GObject;

let indicator: GObject;

function createIndicator(): GObject {
  const Tray = imports.gi.AyatanaAppIndicator3;
  const category = Tray.IndicatorCategory.APPLICATION_STATUS;
  const created = Tray.Indicator.new("tabext", siblingPath("tabext.svg"), category);
  created.set_title("Tabext");
  created.set_status(Tray.IndicatorStatus.ACTIVE);
  return created;
}

function createMenu({ paused, needsSetup }: TrayState): GObject {
  const menu = new Gtk.Menu();
  function add(label: string, action: TrayAction): void {
    const item = new Gtk.MenuItem({ label });
    item.connect("activate", () => report({ type: "tray", action }));
    menu.append(item);
  }
  add("Open Tabext", "open");
  add(paused ? "Resume" : "Pause", "pause");
  if (needsSetup) add("Finish Setup…", "setup");
  menu.append(new Gtk.SeparatorMenuItem());
  add("Quit", "quit");
  menu.show_all();
  return menu;
}

export function setTray(state: TrayState): void {
  try {
    indicator ??= createIndicator();
  } catch {
    // Without the library there is no tray icon, and `doctor` says so.
    return;
  }
  indicator.set_menu(createMenu(state));
  indicator.set_icon_full(siblingPath(state.paused ? "tabext-paused.svg" : "tabext.svg"), "Tabext");
}
