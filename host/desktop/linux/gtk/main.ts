// Runs in GJS, not in Node. It ends when the host closes its stdin.
import { PANEL_CLASS } from "../../own-windows.ts";
import { obeyWith } from "../../shell/protocol.ts";
import { DialogWindow } from "./dialog-window.ts";
import { followColorScheme, reportDisplay, watchDisplay } from "./display.ts";
import { choosePath, openLibraryWindow } from "./library-window.ts";
import { Gdk, Gio, GLib, type GObject, Gtk, report } from "./toolkit.ts";

/** What was copied in one of its windows would go with it. */
function isInUse(): boolean {
  const hasWindow = Gtk.Window.list_toplevels().some((window: GObject) => window.get_mapped());
  const owner = Gdk.selection_owner_get(Gdk.Atom.intern("CLIPBOARD", false));
  return hasWindow || (owner !== null && owner.get_window_type() !== Gdk.WindowType.FOREIGN);
}

const obey = obeyWith({
  createPanel: (kind, url) => new DialogWindow(kind, url),
  // GTK has no signal for a panel or a dock that has come since.
  afterHiding: reportDisplay,
  openLibraryWindow,
  choosePath,
  isInUse,
  report,
});

function readCommands(input: GObject): void {
  input.read_line_async(GLib.PRIORITY_DEFAULT, null, (_input: GObject, result: GObject) => {
    const [line] = input.read_line_finish_utf8(result);
    if (line === null) return Gtk.main_quit();
    readCommands(input);
    obey(JSON.parse(line));
  });
}

// The desktop ignores input in windows of this class, which a form's drop-down list needs too.
GLib.set_prgname(PANEL_CLASS);
Gtk.init(null);
Gdk.set_program_class(PANEL_CLASS);
followColorScheme();
watchDisplay();
readCommands(new Gio.DataInputStream({ base_stream: new Gio.UnixInputStream({ fd: 0 }) }));
report({ type: "started" });
Gtk.main();
