import type { PackageStore } from "../install/store.ts";
import { describePermission } from "../permissions/describe.ts";
import { type PermissionUse, readRecentUse } from "../permissions/recent-use.ts";
import { programReachWarning } from "../permissions/warnings.ts";

/** What an installed extension may do, and what it has lately done or been denied. */
export interface PermissionListing {
  permissions: { permission: string; description: string; revoked: boolean }[];
  recentUse: PermissionUse[];
}

export async function listPermissions(
  store: PackageStore,
  identifier: string,
): Promise<PermissionListing> {
  const { granted, revoked } = await store.get(identifier);
  const installed = await store.list();
  const all = [...new Set([...granted, ...revoked])].sort();
  const reach = programReachWarning(all);
  function describe(permission: string): string {
    const description = describePermission(permission, installed);
    return reach && permission.startsWith("programs:") ? `${description}. ${reach}` : description;
  }
  return {
    permissions: all.map((permission) => ({
      permission,
      description: describe(permission),
      revoked: revoked.includes(permission),
    })),
    recentUse: await readRecentUse(store.dataFolder(identifier)),
  };
}
