import { TabextError } from "@tabext/sdk";
import type { PackageStore } from "../install/store.ts";
import { describePermission, programReachWarning } from "../permissions/describe.ts";
import { type PermissionUse, readRecentUse } from "../permissions/recent-use.ts";

/** What an installed extension may do, and what it has lately done or been denied. */
export interface PermissionListing {
  permissions: { permission: string; description: string; revoked: boolean }[];
  recentUse: (PermissionUse & { description: string })[];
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
  const uses = await readRecentUse(store.dataFolder(identifier));
  return {
    permissions: all.map((permission) => ({
      permission,
      description: describe(permission),
      revoked: revoked.includes(permission),
    })),
    recentUse: uses.map((use) => ({
      ...use,
      description: describePermission(use.permission, installed),
    })),
  };
}

/** Takes permissions away, or gives revoked ones back. */
export async function changePermissions(
  store: PackageStore,
  identifier: string,
  { revoke = [], grant = [] }: { revoke?: string[]; grant?: string[] },
): Promise<void> {
  const { granted, revoked, manifest } = await store.get(identifier);
  const known = [...granted, ...revoked];
  const unknown = [...revoke, ...grant].find((permission) => !known.includes(permission));
  if (unknown !== undefined) {
    const choice = known.length > 0 ? `It has: ${known.join(", ")}` : "It has none";
    throw new TabextError("not-found", `${manifest.name} has no permission ${unknown}. ${choice}.`);
  }
  for (const permission of revoke) await store.revoke(identifier, permission);
  for (const permission of grant) await store.grant(identifier, permission);
}
