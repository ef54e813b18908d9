import { TabextError } from "@tabext/sdk";
import type { Package } from "../packages/package.ts";
import { findCovering } from "./permission.ts";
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
