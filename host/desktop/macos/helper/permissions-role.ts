import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { isTrusted, promptForTrust } from "../native/accessibility.ts";
import { mayListen, promptForListening } from "../native/events.ts";
import type { Role } from "../../tap/protocol.ts";
import type { Permission, PermissionCalls } from "../protocol.ts";

const SETTINGS = "x-apple.systempreferences:com.apple.preference.security";

const SYSTEM = {
  accessibility: { isGranted: isTrusted, prompt: promptForTrust, pane: "Privacy_Accessibility" },
  "input-monitoring": {
    isGranted: mayListen,
    prompt: promptForListening,
    pane: "Privacy_ListenEvent",
  },
};

/** It is compiled on install, so a Mac without Apple's command line tools does not have it. */
function loadLibrary(): { getAuthStatus(permission: Permission): string } | undefined {
  try {
    return createRequire(import.meta.url)("node-mac-permissions");
  } catch {
    return undefined;
  }
}

function isGranted(permission: Permission): boolean {
  const status = loadLibrary()?.getAuthStatus(permission);
  return status === undefined ? SYSTEM[permission].isGranted() : status === "authorized";
}

export function permissionsRole(): Role<PermissionCalls> {
  return {
    calls: {
      granted: () => ({
        accessibility: isGranted("accessibility"),
        "input-monitoring": isGranted("input-monitoring"),
      }),
      // The library opens the pane without the prompt, and only the prompt puts us on its list.
      ask(permission) {
        const { prompt, pane } = SYSTEM[permission];
        prompt();
        spawnSync("/usr/bin/open", [`${SETTINGS}?${pane}`]);
      },
    },
  };
}
