import type { Tabext } from "@tabext/sdk";
import * as v from "valibot";
import { listModels } from "./models.ts";
import { readSettings, type Settings } from "./settings.ts";

const IDS = v.array(v.string());

/** Without the query string, which may hold a secret. */
function storageKey({ provider, base }: Settings): string {
  return `models/1/${provider.name}/${(base.host + base.pathname).slice(0, 150)}`;
}

/** Asks the provider for its models, and keeps their ids for the options form. */
export async function fetchModelIds(tabext: Tabext, signal?: AbortSignal): Promise<string[]> {
  const settings = await readSettings(tabext);
  const models = await listModels({ net: tabext.net, settings, signal });
  const ids = models.map(({ id }) => id);
  await tabext.storage.set(storageKey(settings), ids);
  return ids;
}

/** The form asks as soon as the field has the focus, when the address may not be the right one yet. */
export async function suggestModelIds(tabext: Tabext): Promise<string[]> {
  const settings = await readSettings(tabext);
  if (settings.key === "") return fetchModelIds(tabext);
  const stored = await tabext.storage.get(storageKey(settings));
  return v.is(IDS, stored) ? stored : [];
}
