import type { OptionValue } from "@tabext/sdk";
import { ExtensionOptions } from "../extensions/options.ts";
import type { Registry } from "../extensions/registry.ts";
import type { Installed } from "./install.ts";

const MASK = "********";

/** A disabled extension's options can be set too. */
export async function optionsOf(
  { registry, store, secrets }: Installed & { registry: Registry },
  identifier: string,
): Promise<ExtensionOptions> {
  const running = registry.find(identifier);
  if (running) return running.allOptions();
  const { manifest } = await store.get(identifier);
  const options = new ExtensionOptions(manifest, store.dataFolder(identifier), secrets);
  await options.load();
  return options;
}

/** Every value as text. A secret shows only that it is set. */
export async function shownValues(options: ExtensionOptions): Promise<Map<string, string>> {
  function show(id: string, value: OptionValue): string {
    const { type } = options.declaration(id);
    if (type !== "secret" && type !== "password") return String(value);
    return value ? MASK : "";
  }
  const values = Object.entries(await options.withoutSecrets());
  return new Map(values.map(([id, value]) => [id, show(id, value)]));
}
