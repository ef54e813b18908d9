// Runs in GJS, not in Node. It reads a look on each line, prints each chosen action, and ends when
// the host closes its stdin. It takes nothing from `gtk/`, which would load WebKit.
import GLib from "gi://GLib";
import Gdk from "gi://Gdk?version=3.0";
import Gio from "gi://Gio";
import Gtk from "gi://Gtk?version=3.0";
import { PANEL_CLASS } from "../../own-windows.ts";
import type { TrayEntry } from "../../tray-menu.ts";
import type { TrayLook } from "./look.ts";

/** GJS makes its classes at run time, so they have no types. */
type GObject = InstanceType<typeof Gtk.Widget>;

declare const print: (line: string) => void;

// The desktop ignores input in windows of this class.
GLib.set_prgname(PANEL_CLASS);
Gtk.init(null);
Gdk.set_program_class(PANEL_CLASS);

const icon = new Gtk.StatusIcon({ title: "Tabext", visible: false });
const menu = new Gtk.Menu();

function createItem(entry: TrayEntry): GObject {
  if (entry === "separator") return new Gtk.SeparatorMenuItem();
  const item = new Gtk.MenuItem({ label: entry.label });
  item.connect("activate", () => print(entry.action));
  return item;
}

function show(look: TrayLook): void {
  for (const item of menu.get_children()) item.destroy();
  for (const entry of look.menu) menu.append(createItem(entry));
  menu.show_all();
  icon.set_from_gicon(Gio.FileIcon.new(Gio.File.new_for_path(look.iconPath)));
  icon.set_tooltip_text(look.tooltip);
  icon.set_visible(true);
}

function readLooks(input: GObject): void {
  input.read_line_async(GLib.PRIORITY_DEFAULT, null, (_input: GObject, result: GObject) => {
    const [line] = input.read_line_finish_utf8(result);
    if (line === null) return Gtk.main_quit();
    readLooks(input);
    show(JSON.parse(line));
  });
}

icon.connect("activate", () => menu.popup_at_pointer(null));
icon.connect("popup-menu", () => menu.popup_at_pointer(null));
readLooks(new Gio.DataInputStream({ base_stream: new Gio.UnixInputStream({ fd: 0 }) }));
Gtk.main();
