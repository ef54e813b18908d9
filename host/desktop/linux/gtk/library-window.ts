import { LIBRARY_TITLE } from "../../own-windows.ts";
import type { PathRequest } from "../../ui.ts";
import { Gdk, giveKeyboard, GLib, type GObject, Gtk } from "./toolkit.ts";
import { createWebView } from "./web-view.ts";

/** A page that an extension's view has hung cannot agree to close. */
const CLOSE_ANYWAY_CLICKS = 3;
const BACK_BUTTON = 8;
const FORWARD_BUTTON = 9;

let current: GObject;

function confirmDiscard(window: GObject): boolean {
  const question = new Gtk.MessageDialog({
    transient_for: window,
    modal: true,
    text: "Close without saving?",
    secondary_text: "Your changes on this page will be lost.",
  });
  question.add_button("Cancel", Gtk.ResponseType.CANCEL);
  question.add_button("Discard changes", Gtk.ResponseType.ACCEPT);
  question.set_default_response(Gtk.ResponseType.CANCEL);
  const response = question.run();
  question.destroy();
  return response === Gtk.ResponseType.ACCEPT;
}

/** WebKitGTK leaves Alt+Left, Alt+Right and the mouse's side buttons to its app. */
function addBackAndForward(view: GObject): void {
  function step(isBack: boolean, isForward: boolean): boolean {
    if (isBack) view.go_back();
    if (isForward) view.go_forward();
    return isBack || isForward;
  }
  view.connect("key-press-event", (_view: GObject, event: GObject) => {
    const held = event.get_state()[1] & Gtk.accelerator_get_default_mod_mask();
    const key = held === Gdk.ModifierType.MOD1_MASK ? event.get_keyval()[1] : undefined;
    return step(key === Gdk.KEY_Left, key === Gdk.KEY_Right);
  });
  view.connect("button-press-event", (_view: GObject, event: GObject) => {
    const button = event.get_event_type() === Gdk.EventType.BUTTON_PRESS && event.get_button()[1];
    return step(button === BACK_BUTTON, button === FORWARD_BUTTON);
  });
}

/** It has a web process of its own, so that no view can stall a form, and closing frees it. */
function createWindow(url: string, focus: boolean): GObject {
  const area = Gdk.Display.get_default().get_monitor(0).get_workarea();
  const window = new Gtk.Window({
    title: LIBRARY_TITLE,
    default_width: Math.min(1120, area.width - 40),
    default_height: Math.min(740, area.height - 60),
    width_request: 720,
    height_request: 440,
    window_position: Gtk.WindowPosition.CENTER,
    focus_on_map: focus,
  });
  window.set_wmclass("tabext", "tabext");
  window.set_icon_name("input-keyboard");
  const view = createWebView(url);
  addBackAndForward(view);
  let closeClicks = 0;
  // The page gets to warn of unsaved edits first.
  window.connect("delete-event", () => {
    if (++closeClicks >= CLOSE_ANYWAY_CLICKS) return Gdk.EVENT_PROPAGATE;
    view.try_close();
    return Gdk.EVENT_STOP;
  });
  // That warning is the only dialog that a page of ours asks for.
  view.connect("script-dialog", (_view: GObject, dialog: GObject) => {
    closeClicks = 0;
    dialog.confirm_set_confirmed(confirmDiscard(window));
    return Gdk.EVENT_STOP;
  });
  view.connect("context-menu", (_view: GObject, _menu: GObject, _event: GObject, hit: GObject) => {
    return !hit.context_is_editable() && !hit.context_is_selection();
  });
  view.connect("close", () => window.destroy());
  view.connect("web-process-terminated", () => view.load_uri(url));
  window.connect("destroy", () => (current = undefined));
  window.add(view);
  window.show_all();
  view.grab_focus();
  return window;
}

export function openLibraryWindow(url: string, focus: boolean): void {
  current ??= createWindow(url, focus);
  if (focus) giveKeyboard(current);
}

export function choosePath(request: PathRequest, done: (path: string | undefined) => void): void {
  const { OPEN, SELECT_FOLDER } = Gtk.FileChooserAction;
  const chooser = new Gtk.FileChooserDialog({
    title: request.title,
    action: request.type === "folder" ? SELECT_FOLDER : OPEN,
    transient_for: current ?? null,
  });
  // In "Recent", where it would open, no folder can be chosen.
  chooser.set_current_folder(GLib.get_home_dir());
  chooser.add_button("Cancel", Gtk.ResponseType.CANCEL);
  chooser.add_button("Choose", Gtk.ResponseType.ACCEPT);
  chooser.set_default_response(Gtk.ResponseType.ACCEPT);
  chooser.connect("response", (_chooser: GObject, response: number) => {
    done(response === Gtk.ResponseType.ACCEPT ? (chooser.get_filename() ?? undefined) : undefined);
    chooser.destroy();
  });
  chooser.show();
  giveKeyboard(chooser);
}
