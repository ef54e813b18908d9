import type { App } from "@tabext/sdk";
import { cfString, owned, readString } from "./core-foundation.ts";
import { framework, type Ref } from "./library.ts";
import {
  classNamed,
  createReceiver,
  selector,
  send,
  sendForInt,
  sendForVoid,
  sendWithPid,
} from "./objc.ts";

const appKit = framework("AppKit");
const IsSecureEventInputEnabled = framework("Carbon").func<boolean>(
  "bool IsSecureEventInputEnabled()",
);
const CGSessionCopyCurrentDictionary = framework("CoreGraphics").func<Ref | null>(
  "Ref CGSessionCopyCurrentDictionary()",
);

function workspace(): Ref | null {
  return send(classNamed("NSWorkspace"), "sharedWorkspace");
}

function nameOf(running: Ref | null): string | undefined {
  return readString(send(running, "localizedName"));
}

/** AppKit keeps this up to date only while the main run loop turns. */
export function frontApp(): { pid: number; app: App } | undefined {
  const running = send(workspace(), "frontmostApplication");
  if (!running) return undefined;
  const name = nameOf(running) ?? "";
  const id = readString(send(running, "bundleIdentifier")) ?? name;
  return { pid: sendForInt(running, "processIdentifier"), app: { id, name } };
}

export function onActivation(listener: () => void): void {
  const method = "onActivation:";
  sendForVoid(
    send(workspace(), "notificationCenter"),
    "addObserver:selector:name:object:",
    createReceiver({ name: "TabextActivationObserver", method }, listener),
    selector(method),
    appKit.constant("NSWorkspaceDidActivateApplicationNotification"),
    null,
  );
}

export function secureInputOwner(): string | undefined {
  if (!IsSecureEventInputEnabled()) return undefined;
  // Apple does not document this key. Without it, a message to nil gives 0, and then no name.
  const key = cfString("kCGSSessionSecureInputPID");
  const pid = send(owned(CGSessionCopyCurrentDictionary()), "objectForKey:", key);
  const running = sendWithPid(
    classNamed("NSRunningApplication"),
    selector("runningApplicationWithProcessIdentifier:"),
    sendForInt(pid, "intValue"),
  );
  return nameOf(running) ?? "another app";
}
