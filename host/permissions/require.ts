import { TabextError } from "@tabext/sdk";
import { shellWord } from "../base/quoting.ts";
import type { InstalledPackage, Package } from "../packages/package.ts";
import { describePermission } from "./describe.ts";
import { type PermissionOptions, permissionsInForce } from "./options.ts";
import { findCovering, hasPermission, parsePermission } from "./permission.ts";
import { recordUse } from "./recent-use.ts";

/** An extension, as far as its permissions go. */
export interface PermissionHolder {
  readonly package: Package;
  readonly dataFolder: string;
  permissions(): readonly string[];
  /** How the user can give back the revoked permission that would allow this, if there is one. */
  howToRestore(needed: string): string | undefined;
}

/** Names the permission that is missing, and who can give it. */
export function describeDenial(extension: PermissionHolder, needed: string, why?: string): string {
  const how = extension.howToRestore(needed);
  const remedy = how
    ? `It is revoked. To allow it, ${how}`
    : `Its author can add it under "permissions" in its config.`;
  const { name } = extension.package.manifest;
  return [`${name} lacks the permission ${needed}.`, why, remedy].filter(Boolean).join(" ");
}

/** Notes a denial, and gives its error. */
export function denial(extension: PermissionHolder, needed: string, why?: string): TabextError {
  recordUse(extension.dataFolder, needed, false);
  return new TabextError("denied", describeDenial(extension, needed, why));
}

/** Throws `denied` unless the extension has the permission. Either way it is noted as used. */
export function requirePermission(extension: PermissionHolder, needed: string): void {
  const covering = findCovering(extension.permissions(), needed);
  if (covering === undefined) throw denial(extension, needed);
  recordUse(extension.dataFolder, covering, true);
}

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
