import { LIBRARY_TITLE } from "../../own-windows.ts";
import type { PathRequest } from "../../ui.ts";
import { app, BUFFERED, type Cocoa, createReceiver, ns, observe } from "./cocoa.ts";
import { addWebView } from "./web-view.ts";

/** Titled, closable, miniaturizable and resizable. */
const ORDINARY = 1 | 2 | 4 | 8;
const RESPONSE_OK = 1;

let current: Cocoa;

/** Gives the chosen URLs: none, if the user cancels. */
function askForFiles(prepare: (chooser: Cocoa) => void): Cocoa {
  const chooser = ns.NSOpenPanel.openPanel;
  prepare(chooser);
  app.activateIgnoringOtherApps(true);
  return Number(chooser.runModal) === RESPONSE_OK ? chooser.URLs : ns.NSArray.array;
}

/**
 * The bridge cannot call a block, so Foundation does: enumerating an array of one object calls the
 * block once, with that object first.
 */
function callBlock(block: Cocoa, argument: Cocoa): void {
  const enumerated = ns.NSArray.arrayWithObject(ns.NSArray.arrayWithObject(argument));
  enumerated.makeObjectsPerformSelectorWithObject("enumerateObjectsUsingBlock:", block);
}

/** Without this, a page's file input does nothing. */
const fileInputs = createReceiver("TabextFileInputs", {
  "webView:runOpenPanelWithParameters:initiatedByFrame:completionHandler:": (
    _view,
    parameters,
    _frame,
    done,
  ) => {
    const urls = askForFiles((chooser) => {
      chooser.allowsMultipleSelection = parameters.allowsMultipleSelection;
    });
    callBlock(done, urls);
  },
});

/** Closing only hides it. WKWebView cannot let a page warn of unsaved edits, so they stay. */
function createWindow(url: string): Cocoa {
  const window = ns.NSWindow.alloc.initWithContentRectStyleMaskBackingDefer(
    ns.NSMakeRect(0, 0, 1120, 740),
    ORDINARY,
    BUFFERED,
    false,
  );
  window.title = LIBRARY_TITLE;
  window.contentMinSize = ns.NSMakeSize(720, 440);
  window.releasedWhenClosed = false;
  void window.center;
  const view = addWebView(window, url);
  view.setUIDelegate(fileInputs);
  window.makeFirstResponder(view);
  // An app with no window left keeps the keyboard unless it hides.
  observe("NSWindowWillCloseNotification", window, () => app.hide(ns()));
  return window;
}

export function openLibraryWindow(url: string, focus: boolean): void {
  current ??= createWindow(url);
  void app.unhideWithoutActivation;
  void current.orderFrontRegardless;
  if (!focus) return;
  app.activateIgnoringOtherApps(true);
  current.makeKeyAndOrderFront(ns());
}

export function choosePath({ title, type }: PathRequest): string | undefined {
  const wasActive = app.isActive;
  const urls = askForFiles((chooser) => {
    chooser.message = title;
    chooser.canChooseFiles = type === "file";
    chooser.canChooseDirectories = type === "folder";
    chooser.canCreateDirectories = true;
  });
  if (!wasActive) app.hide(ns());
  return urls.js[0]?.path.js;
}
