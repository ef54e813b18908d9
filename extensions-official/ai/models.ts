import { send, type Connection } from "./connection.ts";
import { modelsRequest } from "./endpoints.ts";
import { OLLAMA } from "./providers.ts";
import { settingsError } from "./settings.ts";

const MAX_PAGES = 50;

/** The provider's chat models, from every page of its list. */
export async function listModels(connection: Connection): Promise<string[]> {
  const { format } = connection.settings.provider;
  const models: string[] = [];
  let query: string | undefined = format.modelsQuery;
  for (let count = 0; query !== undefined && count < MAX_PAGES; count += 1) {
    const body = await send(connection, modelsRequest(connection.settings, query));
    const page = format.readModels(body);
    models.push(...page.models);
    query = page.next;
  }
  return [...new Set(models)];
}

/** Ollama's models are free, so one is picked. Where they differ in price, the user chooses. */
export async function chooseModel(connection: Connection): Promise<string> {
  const { model, provider, endpointStyle } = connection.settings;
  if (model) return model;

  const howToChoose = "Choose one in the AI options, or run: tabext option org.tabext.ai model ID";
  if (endpointStyle !== "standard") throw settingsError(`No model is chosen. ${howToChoose}`);
  const models = await listModels(connection);
  const [first] = models;
  if (first && (provider === OLLAMA || models.length === 1)) return first;
  if (provider === OLLAMA) {
    throw settingsError("Ollama is running but has no chat model. Install one: ollama pull NAME");
  }
  const some = first ? ` ${provider.name} offers ${models.slice(0, 5).join(", ")}` : "";
  const rest = models.length > 5 ? " and more (tabext ai-models)" : "";
  throw settingsError(`No model is chosen.${some}${rest}${some && "."} ${howToChoose}`);
}
