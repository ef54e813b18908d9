import type { Item, Tabext } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { toItem } from "../snippet/snippet.ts";
import { forgetSyncBase } from "../sync/sync.ts";
import { BUILT_IN_ITEMS, NEW_CONFIG } from "./defaults.ts";
import {
  type ConfigSnippet,
  popupPlacements,
  readConfig,
  type SnippetsKey,
} from "./read-config.ts";

/** The narrower a snippet's place, the higher its priority. */
const APP_PRIORITY = 1;
const PROJECT_PRIORITY = 2;

function placedItem({ snippet, layer, apps }: ConfigSnippet): Item {
  const item = toItem(snippet);
  const fromProject = layer === "project";
  if (!fromProject && !apps) return item;
  const priority = (fromProject ? PROJECT_PRIORITY : 0) + (apps ? APP_PRIORITY : 0);
  return { ...item, apps: apps ?? item.apps, fromProject, priority };
}

function serveKey({ config, sources, ui }: Tabext, sourceId: string, key: SnippetsKey): void {
  let isLoaded = false;

  async function load(): Promise<Item[]> {
    isLoaded = true;
    const section = await config.get(key);
    const { snippets, problems } = await readConfig(key, section);
    if (key === "app_snippets") await ui.placePopup(popupPlacements(section));
    // The host takes a while to find the problems' lines, in which the items can be made.
    const [, items] = await Promise.all([config.report(key, problems), snippets.map(placedItem)]);
    return items;
  }

  const source = sources.register(sourceId, { load });
  config.onChange(async () => {
    if (isLoaded) await source.setItems(await load());
  });
}

/** Gives a first start something to try. */
export async function writeExamples(context: Context): Promise<void> {
  const { tabext, preferences } = context;
  const { userFile } = await tabext.config.get("trigger");
  if (userFile.exists) return;
  const { device, sync_folder } = await preferences.read();
  // Sync writes a missing file again, and would take the examples for the user's own edit.
  if (sync_folder !== undefined) return;
  // So would a later sync, if an earlier one has left its base behind.
  if (device !== undefined) await forgetSyncBase(context);
  const edits = Object.entries(NEW_CONFIG).map(([key, value]) => ({ path: [key], value }));
  await tabext.config.edit(edits);
}

/** Serves the snippets of `config.json` and of the project's file, and the built-in ones. */
export function serveConfigSnippets(tabext: Tabext): void {
  serveKey(tabext, "config", "snippets");
  serveKey(tabext, "app", "app_snippets");
  tabext.sources.register("built-in", { load: () => BUILT_IN_ITEMS });
}
