// Run by gjs. Answers one JSON call a line; see gtk4.ts.
import Gdk from "gi://Gdk?version=4.0";
import GLib from "gi://GLib";
import Gtk from "gi://Gtk?version=4.0";
import System from "system";
import { serveCalls } from "../../support/x11/serve-calls.js";

GLib.set_prgname("fields4");
Gtk.init();

const fields = {
  entry: new Gtk.Entry(),
  view: new Gtk.TextView({ height_request: 160, wrap_mode: Gtk.WrapMode.CHAR }),
  hidden: new Gtk.Entry({ visibility: false, input_purpose: Gtk.InputPurpose.PASSWORD }),
  password: new Gtk.PasswordEntry(),
};
const holderOf = (name) => (name === "view" ? fields.view.buffer : fields[name]);

const list = new Gtk.ListBox();
list.append(new Gtk.Label({ label: "A file" }));
const keysInList = [];
const keys = new Gtk.EventControllerKey();
keys.connect("key-pressed", (_keys, keyval) => void keysInList.push(Gdk.keyval_name(keyval)));
list.add_controller(keys);

const column = new Gtk.Box({ orientation: Gtk.Orientation.VERTICAL, spacing: 8, margin_top: 60 });
for (const field of [...Object.values(fields), list]) column.append(field);
const window = new Gtk.Window({ title: System.programArgs[0], default_width: 500, child: column });
window.present();

serveCalls({
  text: (name) => holderOf(name).text,
  enter(name) {
    holderOf(name).text = "";
    fields[name].grab_focus();
    return window.is_active;
  },
  enterList: () => list.get_row_at_index(0).grab_focus(),
  keysInList: () => keysInList,
  /** In the window, in its own units. */
  bounds(name) {
    const { origin, size } = fields[name].compute_bounds(window)[1];
    return { x: origin.x, y: origin.y, width: size.width, height: size.height };
  },
});
new GLib.MainLoop(null, false).run();
