import type { ShellName } from "../api/resources.ts";
import type { ExtensionInfo } from "../api/tabext.ts";

export const SHELLS = ["sh", "powershell", "pwsh", "cmd"] as const satisfies readonly ShellName[];

export function isShellName(name: string): name is ShellName {
  return SHELLS.some((shell) => shell === name);
}

/** What runs a script that names no shell. */
export function defaultShell(platform: ExtensionInfo["platform"]): ShellName {
  return platform === "windows" ? "powershell" : "sh";
}
