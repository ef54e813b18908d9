// Run by gjs, with GTK's major version and a title. Answers one JSON call a line; see apps.ts.
import GLib from "gi://GLib";
import System from "system";
import { serveCalls } from "../../../support/x11/serve-calls.js";
import { timeOfText } from "../../../support/x11/time-of-text.js";

const [version, title] = System.programArgs;
imports.gi.versions.Gtk = `${version}.0`;
const { Gtk } = imports.gi;
const isFour = version === "4";

GLib.set_prgname("org.example.Fields");
Gtk.init(...(isFour ? [] : [null]));

const fields = {
  view: new Gtk.TextView({ wrap_mode: Gtk.WrapMode.CHAR }),
  entry: new Gtk.Entry(),
  password: new Gtk.Entry({ visibility: false, input_purpose: Gtk.InputPurpose.PASSWORD }),
  button: new Gtk.Button({ label: "No text goes here" }),
};
const holderOf = (name) => (name === "view" ? fields.view.buffer : fields[name]);

const column = new Gtk.Box({
  orientation: Gtk.Orientation.VERTICAL,
  spacing: 8,
  margin_top: 120,
  margin_start: 100,
  margin_end: 100,
});
const scroller = new Gtk.ScrolledWindow({ height_request: 160, child: fields.view });
for (const widget of [scroller, fields.entry, fields.password, fields.button])
  column[isFour ? "append" : "add"](widget);
const window = new Gtk.Window({ title, child: column, decorated: false });
if (!GLib.getenv("FIELDS_SMALL")) window.maximize();
window[isFour ? "present" : "show_all"]();

serveCalls({
  text: (name) => holderOf(name).text,
  setText: (name, text) => void (holderOf(name).text = text),
  focus(name) {
    fields[name].grab_focus();
    return window.is_active;
  },
  setTitle: (text) => window.set_title(text),
  bounds(name) {
    const [, x, y] = fields[name].translate_coordinates(window, 0, 0);
    return { x, y, windowHeight: window.get_allocated_height() };
  },
  timeOfText: (name, text) => timeOfText(holderOf(name), text),
});
new GLib.MainLoop(null, false).run();
