import type { JsonObject } from "@tabext/sdk";
import { fromRecords, toRecords } from "../config/config-records.ts";
import type { PortableConfig } from "../config/portable-config.ts";
import type { Difference } from "../library/records.ts";

function withSettingsNamed(
  config: PortableConfig,
  spell: (name: string) => string,
): PortableConfig {
  const entries = Object.entries(config.settings).map(([name, value]) => [spell(name), value]);
  return { ...config, settings: Object.fromEntries(entries) };
}

/** A setting is the same one in any letter case. */
export function syncedRecords(config: PortableConfig): Map<string, JsonObject> {
  return toRecords(withSettingsNamed(config, (name) => name.toLowerCase()));
}

/** Each setting keeps the name under which this device has it. */
export function withSyncedChanges(
  config: PortableConfig,
  itsRecords: ReadonlyMap<string, JsonObject>,
  changes: readonly Pick<Difference, "id" | "after">[],
): PortableConfig {
  const records = new Map(itsRecords);
  for (const { id, after } of changes) {
    if (after) records.set(id, after);
    else records.delete(id);
  }
  const spellings = new Map(Object.keys(config.settings).map((name) => [name.toLowerCase(), name]));
  return withSettingsNamed(fromRecords(records), (name) => spellings.get(name) ?? name);
}
