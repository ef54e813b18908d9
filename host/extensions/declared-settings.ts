import type { SettingDeclaration } from "@tabext/sdk";
import type { InstalledPackage } from "../packages/package.ts";

/** Reading a key outside `settings` takes a permission, which the user may have revoked. */
export function declaredSettings({ manifest, granted }: InstalledPackage): SettingDeclaration[] {
  return manifest.settings.map((setting) => ({
    ...setting,
    topLevel: setting.topLevel && granted.includes(`config:${setting.name}`),
  }));
}

/** The top-level keys of the config that a package asks to read. */
export function configKeysOf({ manifest }: InstalledPackage): string[] {
  return manifest.permissions.flatMap((permission) => /^config:(.+)/.exec(permission)?.[1] ?? []);
}
