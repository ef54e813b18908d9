import { PackageStore } from "../install/store.ts";
import { tabextHome } from "../os/paths.ts";
import { SecretStore } from "../storage/secret-store.ts";
import type { Installed } from "../tasks/install.ts";

/** What a user has installed. Commands that run no extension need no more than this. */
export function openInstalled(home = tabextHome()): Installed {
  return { home, store: new PackageStore(home), secrets: new SecretStore() };
}
