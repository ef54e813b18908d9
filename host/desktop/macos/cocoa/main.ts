// Runs in osascript, not in Node. It ends when the host closes its stdin.
import { obeyWith } from "../../shell/protocol.ts";
import { app, ns, observe, quit, report, reportDisplay } from "./cocoa.ts";
import { choosePath, openLibraryWindow } from "./library-window.ts";
import { installShortcuts, setMenuBarItem } from "./menus.ts";
import { PanelWindow } from "./panel-window.ts";

/** No icon in the Dock, and no menu bar of its own. */
const ACCESSORY = 1;
/** `NSActivityUserInitiatedAllowingIdleSystemSleep`: no App Nap, though the Mac may sleep. */
const STAYS_AWAKE = 0x00ef_ffff;
const LATIN_1 = 5;
/** Commands also arrive while a menu or a file chooser is open. */
const MODES = ["kCFRunLoopDefaultMode", "NSEventTrackingRunLoopMode", "NSModalPanelRunLoopMode"];

const obey = obeyWith({
  createPanel: (kind, url, focusable) => new PanelWindow(kind, url, focusable),
  openLibraryWindow,
  choosePath: (request, onChosen) => onChosen(choosePath(request)),
  setTray: setMenuBarItem,
  report,
});

/** A read may end inside a character, so bytes are kept as they are until their line is whole. */
function decodeLine(bytes: string): string {
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16)}`;
  return decodeURIComponent(bytes.replace(/[%\x80-\xff]/g, escape));
}

function readCommands(): void {
  const input = ns.NSFileHandle.fileHandleWithStandardInput;
  const lines: string[] = [];
  let unfinished = "";
  observe("NSFileHandleReadCompletionNotification", input, ({ userInfo }) => {
    const data = userInfo.objectForKey("NSFileHandleNotificationDataItem");
    if (Number(data.length) === 0) return quit();
    lines.push(
      ...(unfinished + ns.NSString.alloc.initWithDataEncoding(data, LATIN_1).js).split("\n"),
    );
    unfinished = lines.pop() ?? "";
    input.readInBackgroundAndNotifyForModes(ns(MODES));
    try {
      for (let line = lines.shift(); line; line = lines.shift()) obey(JSON.parse(decodeLine(line)));
    } catch (error) {
      // To stderr, where the host looks for the reason.
      console.log(String(error));
      quit();
    }
  });
  input.readInBackgroundAndNotifyForModes(ns(MODES));
}

app.setActivationPolicy(ACCESSORY);
const { processInfo } = ns.NSProcessInfo;
const activity = processInfo.beginActivityWithOptionsReason(STAYS_AWAKE, "Shows the popup at once");
installShortcuts();
observe("NSApplicationDidChangeScreenParametersNotification", app, reportDisplay);
reportDisplay();
readCommands();
report({ type: "started" });
void app.run;
processInfo.endActivity(activity);
