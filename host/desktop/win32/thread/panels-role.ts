import type { SurfaceKind } from "../../ui.ts";
import { LayeredWindow } from "../native/layered-window.ts";
import { createWindow, TOOL_WINDOW } from "../native/own-window.ts";
import { lookReader } from "../native/screens.ts";
import { TrayIcon } from "../native/tray-icon.ts";
import type { PanelCalls, PanelReport } from "../protocol.ts";
import type { ThreadContext, ThreadRole } from "./role.ts";

/** A setting, the monitors, or a scale has changed. */
const CHANGES = new Set([0x1a, 0x7e, 0x2e0]);

export function panelsRole({ report }: ThreadContext<PanelReport>): ThreadRole<PanelCalls> {
  const look = lookReader();
  const tray = new TrayIcon((action) => report({ type: "tray", action }));
  const windows = new Map<SurfaceKind, LayeredWindow>();
  const onBroadcast = (message: number): undefined => {
    if (CHANGES.has(message)) report({ type: "look", look: look() });
  };
  createWindow(onBroadcast, { extendedStyle: TOOL_WINDOW });

  function windowOf(kind: SurfaceKind): LayeredWindow {
    const window =
      windows.get(kind) ??
      new LayeredWindow(`Tabext ${kind}`, (input) => report({ type: "input", kind, input }));
    windows.set(kind, window);
    return window;
  }

  return {
    calls: {
      look,
      show: (frame) => windowOf(frame.kind).show(frame, frame.bounds),
      hide: (kind) => windows.get(kind)?.hide(),
      showTray: (state) => tray.show(state),
    },
    finish: () => tray.remove(),
  };
}
