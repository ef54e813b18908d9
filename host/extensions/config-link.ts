import type { SettingDeclaration } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import type { Configuration } from "../config/configuration.ts";
import type { InstalledPackage } from "../packages/package.ts";
import type { Registry } from "./registry.ts";

/** A listener that never ends must not hold every later search up. */
const LISTENER_PATIENCE_MS = 3000;

/** Reading a key outside `settings` takes a permission, which the user may have revoked. */
function declaredSettings({ manifest, granted }: InstalledPackage): SettingDeclaration[] {
  return manifest.settings.map((setting) => ({
    ...setting,
    topLevel: setting.topLevel && granted.includes(`config:${setting.name}`),
  }));
}

/** The top-level keys of the config that a package asks to read. */
function configKeysOf({ manifest }: InstalledPackage): string[] {
  return manifest.permissions.flatMap((permission) => /^config:(.+)/.exec(permission)?.[1] ?? []);
}

/** Tells the config which keys extensions have, and tells extensions when it has changed. */
export class ConfigLink {
  /** Resolves once every running extension has taken in a changed config or project. */
  pending: Promise<void> | undefined;
  readonly #registry: Registry;

  constructor(registry: Registry, configuration: Configuration) {
    this.#registry = registry;
    registry.changed.on(() => {
      // A disabled extension's settings stay known, so that they draw no warning.
      const { installed } = registry;
      configuration.declare(installed.flatMap(declaredSettings), installed.flatMap(configKeysOf));
    });
  }

  announce(afterwards?: () => void): void {
    const told = this.#registry.extensions.map((each) => each.tell("config.changed", undefined));
    const patience = sleep(LISTENER_PATIENCE_MS, undefined, { ref: false });
    const pending = Promise.race([Promise.all([this.pending, ...told]), patience]).then(() => {
      afterwards?.();
      if (this.pending === pending) this.pending = undefined;
    });
    this.pending = pending;
  }
}
