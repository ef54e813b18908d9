import type { Tabext } from "@tabext/sdk";
import * as v from "valibot";
import { send, type Connection } from "./connection.ts";
import { modelsRequest } from "./endpoints.ts";
import { OLLAMA } from "./providers.ts";
import { readSettings, type Settings, settingsError } from "./settings.ts";
import type { Model } from "./wire/format.ts";

const MAX_PAGES = 50;
/** How Ollama names the models that run on its makers' servers. */
const CLOUD_NAME = /[:-]cloud$/;
const HOW_TO_CHOOSE = "Choose one in the AI options, or run: tabext option org.tabext.ai model ID";

const IDS = v.array(v.string());

/** The provider's chat models, from every page of its list. */
async function listModels(connection: Connection): Promise<Model[]> {
  const { format } = connection.settings.provider;
  const models = new Map<string, Model>();
  let query: string | undefined = format.modelsQuery ?? "";
  for (let count = 0; query !== undefined && count < MAX_PAGES; count += 1) {
    const body = await send(connection, modelsRequest(connection.settings, query));
    const page = format.readModels(body);
    for (const model of page.models) models.set(model.id, model);
    query = page.next;
  }
  return [...models.values()];
}

function explainNoChoice({ provider }: Settings, ids: string[]): string {
  if (provider === OLLAMA && ids.length === 0) {
    return "Ollama is running but has no chat model. Install one: ollama pull NAME";
  }
  const some = ids.slice(0, 5).join(", ") + (ids.length > 5 ? " and more (tabext ai-models)" : "");
  if (provider === OLLAMA) {
    return (
      `No model is chosen, and Ollama has only cloud models, which send your text away: ${some}. ` +
      `${HOW_TO_CHOOSE}\nOr install a local one: ollama pull NAME`
    );
  }
  const offer = ids.length > 0 ? ` ${provider.name} offers ${some}.` : "";
  return `No model is chosen.${offer} ${HOW_TO_CHOOSE}`;
}

/** A local model is free and private, so one is picked. Any other choice is the user's. */
export async function chooseModel(connection: Connection): Promise<string> {
  const { model, provider, endpointStyle } = connection.settings;
  if (model) return model;

  if (endpointStyle !== "standard") throw settingsError(`No model is chosen. ${HOW_TO_CHOOSE}`);
  const models = await listModels(connection);
  const first = models.find(({ id, isRemote }) => !isRemote && !CLOUD_NAME.test(id));
  if (first && (provider === OLLAMA || models.length === 1)) return first.id;
  const ids = models.map(({ id }) => id);
  throw settingsError(explainNoChoice(connection.settings, ids));
}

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
