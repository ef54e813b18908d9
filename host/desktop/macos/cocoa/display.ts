import type { Rectangle } from "../../../engine/input.ts";
import { type Cocoa, ns, report } from "./cocoa.ts";

/** AppKit counts up from the bottom of the main screen, and we count down from its top. */
function flip({ x, y, width, height }: Rectangle): Rectangle {
  const mainHeight = ns.NSScreen.screens.objectAtIndex(0).frame.size.height;
  return { x, y: mainHeight - y - height, width, height };
}

export function frameOf(bounds: Rectangle): Cocoa {
  const { x, y, width, height } = flip(bounds);
  return ns.NSMakeRect(x, y, width, height);
}

export function reportDisplay(): void {
  const screens = ns.NSScreen.screens.js.map(({ visibleFrame: { origin, size } }: Cocoa) =>
    flip({ x: origin.x, y: origin.y, width: size.width, height: size.height }),
  );
  report({ type: "display", display: { screens, scale: 1, translucent: true } });
}
