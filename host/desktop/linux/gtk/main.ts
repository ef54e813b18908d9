// Runs in GJS, not in Node. It ends when the host closes its stdin.
import { PANEL_CLASS } from "../../own-windows.ts";
import { obeyWith } from "../../shell/protocol.ts";
import { followColorScheme, reportDisplay, watchDisplay } from "./display.ts";
import { choosePath, openLibraryWindow } from "./library-window.ts";
import { PanelWindow } from "./panel-window.ts";
import { Gdk, Gio, GLib, type GObject, Gtk, report } from "./toolkit.ts";
import { setTray } from "./tray.ts";

const obey = obeyWith({
  createPanel: (kind, url, focusable) => new PanelWindow(kind, url, focusable),
  // GTK has no signal for a panel or a dock that has come since.
  afterHiding: reportDisplay,
  openLibraryWindow,
  choosePath,
  setTray,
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
