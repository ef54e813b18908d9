import { TabextError } from "@tabext/sdk";
import type { ExtensionHandle } from "../service.ts";
import { findCovering } from "./permission.ts";
import { recordUse } from "./recent-use.ts";

export type PermissionHolder = Pick<
  ExtensionHandle,
  "identifier" | "package" | "dataFolder" | "permissions"
>;

/** Notes a denial, and gives the error that names the permission to add. */
export function denial(extension: PermissionHolder, needed: string, why?: string): TabextError {
  recordUse(extension.dataFolder, needed, false);
  const { name, permissions } = extension.package.manifest;
  const declared = findCovering(permissions, needed);
  const remedy =
    declared && !extension.permissions().includes(declared)
      ? `It is revoked. To allow it, run: tabext permissions ${extension.identifier} --grant '${declared}'`
      : `Its author can add it under "permissions" in its config.`;
  const sentences = [`${name} lacks the permission ${needed}.`, why, remedy];
  return new TabextError("denied", sentences.filter(Boolean).join(" "));
}

/** Throws `denied` unless the extension has the permission. Either way it is noted as used. */
export function requirePermission(extension: PermissionHolder, needed: string): void {
  const covering = findCovering(extension.permissions(), needed);
  if (covering === undefined) throw denial(extension, needed);
  recordUse(extension.dataFolder, covering, true);
}
