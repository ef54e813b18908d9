// Run by gjs. Answers one JSON call a line; see gtk.ts.
import Gdk from "gi://Gdk?version=3.0";
import GLib from "gi://GLib";
import Gtk from "gi://Gtk?version=3.0";
import System from "system";
import { serveCalls } from "./serve-calls.js";
import { timeOfText } from "./time-of-text.js";

GLib.set_prgname("fields");
Gtk.init(null);
const clipboard = Gtk.Clipboard.get(Gdk.Atom.intern("CLIPBOARD", false));

function completingEntry({ withList }) {
  const model = new Gtk.ListStore();
  model.set_column_types([String]);
  for (const word of [";;signature", "brbecue"]) model.set(model.append(), [0], [word]);
  const completion = new Gtk.EntryCompletion({ model, inline_completion: true });
  completion.set_popup_completion(withList);
  completion.set_text_column(0);
  return new Gtk.Entry({ completion });
}

function lateEntry() {
  const entry = new Gtk.Entry();
  entry.connect("key-press-event", (_entry, event) => {
    const withControl = event.get_state()[1] & Gdk.ModifierType.CONTROL_MASK;
    if (!withControl || event.get_keyval()[1] !== Gdk.KEY_v) return false;
    GLib.timeout_add(GLib.PRIORITY_DEFAULT, 600, () => entry.paste_clipboard());
    return true;
  });
  return entry;
}

const fields = {
  entry: new Gtk.Entry(),
  view: new Gtk.TextView({ wrap_mode: Gtk.WrapMode.CHAR }),
  password: new Gtk.Entry({ visibility: false }),
  completing: completingEntry({ withList: false }),
  suggesting: completingEntry({ withList: true }),
  late: lateEntry(),
  readonly: new Gtk.Entry({ editable: false, text: "fixed words" }),
};
const holderOf = (name) => (name === "view" ? fields.view.buffer : fields[name]);

const window = new Gtk.Window({ title: System.programArgs[0], default_width: 640 });
const column = new Gtk.Box({ orientation: Gtk.Orientation.VERTICAL, spacing: 8, margin: 12 });
const scroller = new Gtk.ScrolledWindow({ height_request: 160, child: fields.view });
const others = [];
let blurs = 0;
for (const field of Object.values(fields)) {
  column.add(field === fields.view ? scroller : field);
  field.connect("focus-out-event", () => {
    blurs += 1;
    return false;
  });
}
window.add(column);
window.show_all();

/** A second window with one entry: `popup` is unmanaged, and `grabs` takes the keyboard. */
function openWindow({ windowClass, title, popup = false, grabs = false, ...size }) {
  const type = popup ? Gtk.WindowType.POPUP : Gtk.WindowType.TOPLEVEL;
  const other = new Gtk.Window({ type, title, child: new Gtk.Entry(), ...size });
  other.set_wmclass(windowClass, windowClass);
  if (popup) other.move(0, 0);
  other.show_all();
  const seat = other.get_display().get_default_seat();
  if (grabs) seat.grab(other.get_window(), Gdk.SeatCapabilities.KEYBOARD, true, null, null, null);
  others.push(other);
}

const methods = {
  openWindow,
  closeWindows: () => others.splice(0).forEach((other) => other.destroy()),
  otherText: () => others.at(-1).get_child().text,
  text: (name) => holderOf(name).text,
  setText(name, text) {
    holderOf(name).text = text;
    fields[name].set_position?.(-1);
  },
  focus(name) {
    if (name === "view") fields.view.grab_focus();
    else fields[name].grab_focus_without_selecting();
    return fields[name].has_focus;
  },
  bounds(name) {
    const [, left, top] = window.get_window().get_origin();
    const [, x, y] = fields[name].translate_coordinates(window, 0, 0);
    const { width, height } = fields[name].get_allocation();
    return { x: left + x, y: top + y, width, height };
  },
  blurs: () => blurs,
  setTitle: (title) => window.set_title(title),
  copy: (text) => clipboard.set_text(text, -1),
  timeOfText: (name, text) => timeOfText(holderOf(name), text),
};

serveCalls(methods);
Gtk.main();
