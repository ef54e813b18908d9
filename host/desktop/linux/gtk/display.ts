import type { Rectangle } from "../../../engine/input.ts";
import { Gdk, Gio, type GObject, Gtk, report, WebKit } from "./toolkit.ts";

function workArea(monitor: GObject): Rectangle {
  const { x, y, width, height } = monitor.get_workarea();
  const scale = monitor.get_scale_factor();
  return { x: x * scale, y: y * scale, width: width * scale, height: height * scale };
}

/** Since 2.46, WebKitGTK zooms a whole page by the desktop's font resolution. */
export function pageZoom(): number {
  // Unlike the setting behind it, this has GDK_DPI_SCALE in it.
  const dotsPerInch = Gdk.Screen.get_default().get_resolution();
  const zooms = WebKit.get_minor_version() >= 46 && Math.abs(dotsPerInch / 96 - 1) > 0.02;
  return zooms && dotsPerInch > 0 ? dotsPerInch / 96 : 1;
}

export function reportDisplay(): void {
  const display = Gdk.Display.get_default();
  const screens = Array.from({ length: display.get_n_monitors() }, (_, n) => display.get_monitor(n))
    .sort((one, other) => other.is_primary() - one.is_primary())
    .map(workArea);
  const scale = display.get_monitor(0).get_scale_factor() * pageZoom();
  report({ type: "display", display: { screens, scale } });
}

export function watchDisplay(): void {
  const screen = Gdk.Screen.get_default();
  screen.connect("monitors-changed", reportDisplay);
  screen.connect("size-changed", reportDisplay);
  screen.connect("notify::resolution", reportDisplay);
  reportDisplay();
}

let desktopSettings: GObject;

/** Pages follow GTK's theme, but GTK 3 does not follow the desktop's switch for a dark style. */
export function followColorScheme(): void {
  const schema = Gio.SettingsSchemaSource.get_default()?.lookup(
    "org.gnome.desktop.interface",
    true,
  );
  if (!schema?.has_key("color-scheme")) return;
  desktopSettings = new Gio.Settings({ settings_schema: schema });
  const gtk = Gtk.Settings.get_default();
  const alwaysDark = gtk.gtk_application_prefer_dark_theme;
  function apply(): void {
    const isDark = desktopSettings.get_string("color-scheme") === "prefer-dark";
    gtk.gtk_application_prefer_dark_theme = alwaysDark || isDark;
  }
  desktopSettings.connect("changed::color-scheme", apply);
  apply();
}
