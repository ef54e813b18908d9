import type { Listener } from "../agent/compositor.ts";
import type { AppWindow } from "../protocol.ts";
import { Clutter, type GObject, Meta, shell, Undoing } from "./platform.ts";

const CLICKS = [Clutter.EventType.BUTTON_PRESS, Clutter.EventType.TOUCH_BEGIN];

function describe(window: GObject): AppWindow {
  const { x, y, width, height } = window.get_frame_rect();
  return {
    id: String(window.get_id()),
    appId: window.get_wm_class() ?? "",
    title: window.get_title() ?? "",
    pid: window.get_pid(),
    at: { x: x + width / 2, y: y + height / 2 },
    isXwayland: window.get_client_type() === Meta.WindowClientType.X11,
  };
}

/** Tells of the window that has the keyboard, and of clicks in it. */
export function followWindows(listener: Listener, undoing: Undoing): void {
  const ofWindow = new Undoing();
  function tell(): void {
    const window = shell.display.focus_window;
    listener.onNews({ type: "window", window: window ? describe(window) : undefined });
  }
  // No signal tells of a click in an app, but each one is noted on its window.
  function onUse(): void {
    if (CLICKS.includes(Clutter.get_current_event()?.type()))
      listener.onNews({ type: "click", selects: false });
  }
  function follow(): void {
    const window = shell.display.focus_window;
    ofWindow.run();
    tell();
    if (!window) return;
    ofWindow.connect(window, "notify::title", tell);
    ofWindow.connect(window, "notify::wm-class", tell);
    ofWindow.connect(window, "notify::user-time", onUse);
  }
  undoing.connect(shell.display, "notify::focus-window", follow);
  undoing.connect(shell.display, "window-entered-monitor", tell);
  undoing.add(() => ofWindow.run());
  follow();
}

export function activate(main: GObject, id: string): boolean {
  const windows: GObject[] = shell.display.list_all_windows();
  const window = windows.find((each) => String(each.get_id()) === id);
  if (window) main.activateWindow(window);
  return window !== undefined;
}
