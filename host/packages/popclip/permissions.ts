import { basename } from "node:path";
import { isFileUrl } from "../../base/urls.ts";
import type { Behavior } from "../action.ts";
import type { PackageFormat } from "../snippet/marker.ts";

/** PopClip's scripts may use these without saying so. Each is asked for only if the code names it. */
const PERMISSIONS_BY_WORD: readonly [RegExp, string][] = [
  [/\bpasteboard\b/, "clipboard"],
  [/\bpressKeys?\b/, "keys"],
  [/\bauthsecret\b/, "secrets"],
  [/\brunShortcut\b/, "programs:shortcuts"],
];

const PERMISSIONS_BY_ENTITLEMENT = new Map([
  ["network", ["network:*", "network:localhost", "network:127.0.0.1"]],
  ["script", ["programs:osascript"]],
]);

export function codePermissions(code: string, entitlements: readonly string[]): string[] {
  return [
    ...PERMISSIONS_BY_WORD.filter(([word]) => word.test(code)).map(([, name]) => name),
    ...entitlements.flatMap((name) => PERMISSIONS_BY_ENTITLEMENT.get(name) ?? []),
  ];
}

/** What an action needs in order to run. Revoking it takes the action off the bar. */
export function behaviorPermission(behavior: Behavior, format: PackageFormat): string | undefined {
  switch (behavior.type) {
    case "url":
      return isFileUrl(behavior.template) ? "programs:*" : undefined;
    case "keys":
      return "keys";
    case "shell":
      return `programs:${format === "popclip" ? "*" : basename(behavior.interpreter[0] ?? "sh")}`;
    case "applescript":
    case "service":
      return "programs:osascript";
    case "shortcut":
      return "programs:shortcuts";
    default:
      return undefined;
  }
}
