import type { Storage } from "@tabext/sdk";
import { send, type Connection } from "./connection.ts";
import { chatRequest, type Request } from "./endpoints.ts";
import { member, ProviderError } from "./failure.ts";
import type { Chat, Reply } from "./wire/format.ts";

/** How one model wants its requests changed. */
type Quirks = { noTemperature: boolean; legacyTokenLimit: boolean };

/** The parameter that a 400 complains of, if the request had it and could do without. */
function quirkShownBy(error: unknown, sent: object | undefined): keyof Quirks | undefined {
  if (!(error instanceof ProviderError) || ![400, 422].includes(error.status)) return undefined;
  const isRefused = (name: string): boolean =>
    error.detail.includes(name) && member(sent, name) !== undefined;
  if (isRefused("temperature")) return "noTemperature";
  if (isRefused("max_completion_tokens") || isRefused("max_tokens")) return "legacyTokenLimit";
  return undefined;
}

/** Sends a chat. Each refused parameter is changed once, and the change is kept if it works. */
export async function sendChat(
  storage: Storage,
  connection: Connection,
  chat: Chat,
): Promise<Reply> {
  const { settings } = connection;
  const storageKey = `quirks/1/${settings.base.host}/${chat.model.slice(-100)}`;
  const stored = await storage.get(storageKey);
  const quirks: Quirks = {
    noTemperature: member(stored, "noTemperature") === true,
    legacyTokenLimit: member(stored, "legacyTokenLimit") === true,
  };
  const requestNow = (): Request =>
    chatRequest(settings, {
      ...chat,
      temperature: quirks.noTemperature ? undefined : chat.temperature,
      legacyTokenLimit: quirks.legacyTokenLimit,
    });

  const changedAfter = new Map<keyof Quirks, unknown>();
  for (;;) {
    const request = requestNow();
    try {
      const body = await send(connection, request);
      if (changedAfter.size > 0) await storage.set(storageKey, quirks);
      return settings.provider.format.readReply(body);
    } catch (error) {
      const quirk = quirkShownBy(error, request.body);
      if (!quirk) throw error;
      // Refused under both names, the value was at fault, and the first error says why.
      if (changedAfter.has(quirk)) throw changedAfter.get(quirk);
      changedAfter.set(quirk, error);
      quirks[quirk] = !quirks[quirk];
      // Only OpenAI's format has a second name for the token limit.
      if (JSON.stringify(requestNow()) === JSON.stringify(request)) throw error;
    }
  }
}
