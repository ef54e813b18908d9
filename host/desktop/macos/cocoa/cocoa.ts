// In JavaScript for Automation, a selector loses its colons (`setFrame:display:` is
// `setFrameDisplay`), and merely reading a method that takes no arguments calls it.
import type { Rectangle } from "../../../engine/input.ts";
import type { ShellReport } from "../../shell/protocol.ts";

/** The bridge makes its classes at run time, so they have no types. */
export type Cocoa = ReturnType<typeof JSON.parse>;

declare const $: Cocoa;
declare const ObjC: Cocoa;

ObjC.import("Cocoa");
ObjC.import("WebKit");

/** Classes by name. Called as a function, it wraps a value, or with none gives nil. */
export const ns: Cocoa = $;
export const app: Cocoa = ns.NSApplication.sharedApplication;

export const UTF8 = 4;
export const BUFFERED = 2;
/** `NSViewWidthSizable | NSViewHeightSizable`. */
export const FILLS_PARENT = 2 | 16;

export function report(message: ShellReport): void {
  const line = ns(`${JSON.stringify(message)}\n`).dataUsingEncoding(UTF8);
  ns.NSFileHandle.fileHandleWithStandardOutput.writeData(line);
}

/** The host starts us afresh, and shows again what was on show. */
export function quit(): void {
  app.terminate(ns());
}

type Handlers = Record<string, (...objects: Cocoa[]) => void>;

function objectsOf(selector: string): string[] {
  return Array.from(selector.matchAll(/:/g), () => "id");
}

/** AppKit holds its delegates and targets weakly. */
const receivers: Cocoa[] = [];

/** Makes a lasting object whose methods take objects, and return nothing. */
export function createReceiver(name: string, handlers: Handlers): Cocoa {
  const methods = Object.entries(handlers).map(([selector, implementation]) => [
    selector,
    { types: ["void", objectsOf(selector)], implementation },
  ]);
  ObjC.registerSubclass({ name, superclass: "NSObject", methods: Object.fromEntries(methods) });
  const receiver = ns[name].alloc.init;
  receivers.push(receiver);
  return receiver;
}

/**
 * Defines a subclass that answers one question with yes. The method inherits its types: `BOOL` is a
 * `char` on Intel and a `bool` on Apple silicon, and the bridge refuses the wrong one.
 */
export function subclassSayingYes(name: string, superclass: string, selector: string): Cocoa {
  const method = { implementation: () => true };
  ObjC.registerSubclass({ name, superclass, methods: { [selector]: method } });
  return ns[name];
}

export function observe(name: string, object: Cocoa, hear: (notification: Cocoa) => void): void {
  const observer = createReceiver(`TabextObserver${receivers.length}`, { "hear:": hear });
  const center = ns.NSNotificationCenter.defaultCenter;
  center.addObserverSelectorNameObject(observer, "hear:", name, object);
}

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
  report({ type: "display", display: { screens, scale: 1 } });
}
