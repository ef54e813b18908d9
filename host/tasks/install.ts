import { forgetUsage } from "../contributions/usage.ts";
import type { ConsentRequest } from "../install/consent.ts";
import type { InstallSource } from "../install/installer.ts";
import type { PackageStore } from "../install/store.ts";
import type { InstalledPackage } from "../packages/package.ts";
import type { SecretStore } from "../storage/secret-store.ts";

export interface Installed {
  home: string;
  store: PackageStore;
  secrets: SecretStore;
}

export interface InstallOptions {
  consent(request: ConsentRequest): Promise<boolean>;
  /** Asks about a signed update that brings nothing new too, as for a file that was opened. */
  alwaysAsk?: boolean | undefined;
}

/** Gives `undefined` when the user declines. Throws when the package may not be installed. */
export async function installPackage(
  store: PackageStore,
  from: InstallSource,
  { consent, alwaysAsk }: InstallOptions,
): Promise<InstalledPackage | undefined> {
  // Reading packages takes much code, which most runs never need.
  const installer = new (await import("../install/installer.ts")).Installer(store);
  const plan = await installer.plan(from);
  if ((alwaysAsk || plan.needsConsent) && !(await consent(plan.request))) return undefined;
  return installer.commit(plan);
}

/** Removes a package with its options, storage, secrets and statistics. */
export async function uninstallPackage(
  { home, store, secrets }: Installed,
  identifier: string,
): Promise<{ leavesSecrets: boolean }> {
  let leavesSecrets = false;
  await store.uninstall(identifier, async () => {
    leavesSecrets = await secrets.hasUnreachable(store.dataFolder(identifier));
    await secrets.eraseAll(store.dataFolder(identifier));
  });
  await forgetUsage(home, identifier);
  return { leavesSecrets };
}
