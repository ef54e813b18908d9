import { shellWord } from "../base/quoting.ts";
import type { InstalledPackage } from "../packages/package.ts";
import { describePermission } from "./describe.ts";
import { type PermissionOptions, permissionsInForce } from "./options.ts";
import { hasPermission, parsePermission } from "./permission.ts";

type ExpandPath = (path: string) => string;

function withFullPath(permission: string, expandPath: ExpandPath): string {
  const { kind, target } = parsePermission(permission);
  try {
    return kind.startsWith("files:") ? `${kind}:${expandPath(target)}` : permission;
  } catch {
    // It names no path just now, as $PROJECT does outside a project.
    return permission;
  }
}

/** The revoked permission that would allow what is needed, as its package writes it. */
export function findRevoked(
  revoked: readonly string[],
  needed: string,
  { options, expandPath }: { options: PermissionOptions; expandPath: ExpandPath },
): string | undefined {
  const full = (permission: string): string => withFullPath(permission, expandPath);
  return revoked.find((each) =>
    hasPermission(permissionsInForce([each], options).map(full), full(needed)),
  );
}

/** How to give a permission back: at its switch where there is a window, else by a command. */
export function howToGrant(
  { manifest }: InstalledPackage,
  permission: string,
  hasWindow: boolean,
): string {
  if (!hasWindow) {
    return `run: tabext permissions ${shellWord(manifest.identifier)} --grant ${shellWord(permission)}`;
  }
  return `turn on “${describePermission(permission, [])}” under Extensions → ${manifest.name}.`;
}
