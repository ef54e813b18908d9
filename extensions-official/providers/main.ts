import { defineExtension, type Disposable, type Tabext } from "@tabext/sdk";
import { claimOf, type Definition, readDefinitions } from "./definitions.ts";
import { createProvider } from "./provider.ts";

function addSource(tabext: Tabext, definition: Definition): Disposable {
  const { id, label, scope, mode, debounce, fromProject } = definition;
  const live = mode === "live" ? { live: true, debounce } : {};
  const declaration = { id, title: label, scope, icon: "lucide:square-terminal", ...live };
  const placed = { ...declaration, projectOnly: fromProject };
  return tabext.sources.add(placed, createProvider(tabext, definition));
}

export default defineExtension(async (tabext) => {
  /** By everything that defines them, so a save leaves the unchanged ones and their cache alone. */
  const sources = new Map<string, Disposable>();

  async function followConfig(): Promise<void> {
    const { definitions, problems } = readDefinitions(await tabext.config.get("custom_providers"));
    const commands = definitions.filter((each) => each.fromProject).map(claimOf);
    const trust = commands.length > 0 ? await tabext.projects.checkTrust(commands) : [];
    const identify = (definition: Definition): string =>
      JSON.stringify([definition, trust[commands.indexOf(claimOf(definition))]]);
    const wanted = new Map(definitions.map((definition) => [identify(definition), definition]));

    for (const [identity, source] of sources) {
      if (wanted.has(identity)) continue;
      source.dispose();
      sources.delete(identity);
    }
    for (const [identity, definition] of wanted) {
      if (!sources.has(identity)) sources.set(identity, addSource(tabext, definition));
    }
    await tabext.config.report("custom_providers", problems);
  }

  let latest = followConfig();
  tabext.config.onChange(() => (latest = latest.then(followConfig, followConfig)));
  await latest;
});
