import GLib from "gi://GLib";
import Gdk from "gi://Gdk?version=3.0";
import GdkX11 from "gi://GdkX11?version=3.0";
import Gio from "gi://Gio";
import Gtk from "gi://Gtk?version=3.0";
import WebKit from "gi://WebKit2?version=4.1";
import type { ShellReport } from "../../shell/protocol.ts";

export { Gdk, Gio, GLib, Gtk, WebKit };

/** GJS makes its classes at run time, so they have no types. */
export type GObject = InstanceType<typeof Gtk.Widget>;

declare const print: (line: string) => void;

export function report(message: ShellReport): void {
  print(JSON.stringify(message));
}

/** There a window can neither place nor shape itself, and only the compositor gives it the keyboard. */
export const IS_WAYLAND = GLib.getenv("GDK_BACKEND") === "wayland";

/** With an old timestamp, a window manager would take this for focus stealing, and refuse. */
export function giveKeyboard(window: GObject): void {
  if (IS_WAYLAND) window.present();
  else window.present_with_time(GdkX11.x11_get_server_time(window.get_window()));
}
