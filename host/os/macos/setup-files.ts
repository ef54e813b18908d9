// The text of each file that `tabext setup` writes on macOS.
import { escapeUTF8 } from "entities";
import { FILE_TYPES } from "../os.ts";

export const BUNDLE_ID = "org.tabext.Tabext";

type PlistValue = string | boolean | readonly PlistValue[] | { [key: string]: PlistValue };

function elementOf(value: PlistValue): string {
  if (typeof value === "string") return `<string>${escapeUTF8(value)}</string>`;
  if (typeof value === "boolean") return `<${value}/>`;
  if (Array.isArray(value)) return `<array>\n${value.map(elementOf).join("\n")}\n</array>`;
  const entries = Object.entries(value).map(([key, each]) => `<key>${key}</key>${elementOf(each)}`);
  return `<dict>\n${entries.join("\n")}\n</dict>`;
}

function plist(value: PlistValue): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">',
    `<plist version="1.0">\n${elementOf(value)}\n</plist>\n`,
  ].join("\n");
}

/** A package is a zip or a folder, and each needs an entry. A type's own app, if it is there, comes first. */
function documentTypes(): PlistValue {
  return FILE_TYPES.flatMap(({ name, suffixes, isOwn }) =>
    [false, true].map((isFolder) => ({
      CFBundleTypeName: name,
      CFBundleTypeExtensions: suffixes,
      CFBundleTypeRole: "Viewer",
      LSHandlerRank: isOwn ? "Owner" : "Alternate",
      LSTypeIsPackage: isFolder,
    })),
  );
}

/** `executable` is what osacompile has called it: `applet`, or `droplet` if it opens files. */
export function infoPlist(executable: string, { fileTypes }: { fileTypes: boolean }): string {
  return plist({
    CFBundleIdentifier: BUNDLE_ID,
    CFBundleName: "Tabext",
    CFBundleExecutable: executable,
    CFBundleIconFile: executable,
    CFBundlePackageType: "APPL",
    CFBundleSignature: executable === "droplet" ? "dplt" : "aplt",
    CFBundleInfoDictionaryVersion: "6.0",
    CFBundleVersion: "1",
    LSUIElement: true,
    OSAAppletStayOpen: true,
    NSAppleEventsUsageDescription: "An action that you chose runs an AppleScript.",
    ...(fileTypes && { CFBundleDocumentTypes: documentTypes() }),
  });
}

/**
 * The app, in JavaScript for Automation. macOS credits what a process does to the app that started
 * it, so the permissions are this one's. A file's name is an argument, and never shell code.
 */
export function appletScript(launcher: string): string {
  return `ObjC.import("Foundation");

function tabext(args) {
  $.NSTask.launchedTaskWithLaunchPathArguments("/bin/sh", $([${JSON.stringify(launcher)}, ...args]));
}

function run() {
  tabext(["start"]);
}

function reopen() {
  tabext(["start"]);
}

function openDocuments(files) {
  tabext(["open", "--", ...files.map((file) => file.toString())]);
}
`;
}

/** Through `open`, since only an app that Launch Services starts answers for its children. */
export function launchAgent(app: string): string {
  return plist({
    Label: BUNDLE_ID,
    ProgramArguments: ["/usr/bin/open", "-g", app],
    RunAtLoad: true,
    LimitLoadToSessionType: "Aqua",
    AssociatedBundleIdentifiers: [BUNDLE_ID],
  });
}
