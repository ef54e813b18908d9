import type { Json, JsonObject } from "@tabext/sdk";
import type { Difference } from "../library/records.ts";
import { namedEntries } from "./config-edits.ts";
import { type PortableConfig, toPortable } from "./portable-config.ts";

/** What a record of `config.json` is. As JSON, it is the record's id. */
export type Address =
  | [kind: "key" | "setting", name: string]
  | [kind: "app", name: string, repeat: number]
  | [kind: "snippet", key: string, repeat: number, app?: string, appRepeat?: number];

export const idAt = (...address: Address): string => JSON.stringify(address);
export const addressOf = (id: string): Address => JSON.parse(id);

export function toRecords(config: PortableConfig): Map<string, JsonObject> {
  const records = new Map<string, JsonObject>();
  for (const key of ["trigger", "providers"] as const) {
    if (config[key] !== undefined) records.set(idAt("key", key), { value: config[key] });
  }
  for (const [name, value] of Object.entries(config.settings)) {
    records.set(idAt("setting", name), { value });
  }
  for (const { name, repeat, entry } of namedEntries(config.snippets)) {
    records.set(idAt("snippet", name, repeat), entry);
  }
  for (const app of namedEntries(config.app_snippets)) {
    const { snippets, ...details } = app.entry;
    records.set(idAt("app", app.name, app.repeat), details);
    for (const { name, repeat, entry } of namedEntries(snippets)) {
      records.set(idAt("snippet", name, repeat, app.name, app.repeat), entry);
    }
  }
  return records;
}

function fromRecords(records: ReadonlyMap<string, JsonObject>): PortableConfig {
  const values = { key: new Map<string, Json>(), setting: new Map<string, Json>() };
  const snippets: Json[] = [];
  const apps = new Map<string, JsonObject & { snippets: Json[] }>();

  function snippetsOf(name: string, repeat: number): Json[] {
    const id = idAt("app", name, repeat);
    // One device may have removed the app while another added a snippet to it.
    const app = apps.get(id) ?? { ...(records.get(id) ?? { bundle_id: name }), snippets: [] };
    apps.set(id, app);
    return app.snippets;
  }

  // Entries of one name must come out in the order of their repeats, and apps before snippets.
  const rank = ([kind, , repeat = 0]: Address): number => (kind === "app" ? repeat - 1e9 : repeat);
  const addressed = [...records].map(([id, record]) => ({ address: addressOf(id), record }));
  addressed.sort((left, right) => rank(left.address) - rank(right.address));

  for (const { address, record } of addressed) {
    if (address[0] === "app") {
      snippetsOf(address[1], address[2]);
    } else if (address[0] === "snippet") {
      const [, , , app, appRepeat = 0] = address;
      (app === undefined ? snippets : snippetsOf(app, appRepeat)).push(record);
    } else {
      values[address[0]].set(address[1], record["value"] ?? null);
    }
  }
  return toPortable({
    ...Object.fromEntries(values.key),
    settings: Object.fromEntries(values.setting),
    snippets,
    app_snippets: [...apps.values()],
  });
}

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
