import { codeOf, messageOf, TabextError, type FetchResponse, type Net } from "@tabext/sdk";
import type { Request } from "./endpoints.ts";
import { errorIn, parseJson, ProviderError, redact } from "./failure.ts";
import { OLLAMA } from "./providers.ts";
import {
  backoff,
  isWorthRetrying,
  MAX_RETRIES,
  MAX_WAIT_MS,
  requestedWait,
  wait,
} from "./retry.ts";
import { settingsError, type Settings } from "./settings.ts";

/** What one question is sent with. */
export interface Connection {
  net: Net;
  settings: Settings;
  signal: AbortSignal | undefined;
}

/** Both travel in the header `Authorization`, which holds only one. */
function requireOneSignIn({ base, authHeaders }: Settings): void {
  const usesHeader = Object.keys(authHeaders).some((name) => /^authorization$/i.test(name));
  if (!usesHeader || (base.username === "" && base.password === "")) return;
  throw settingsError(
    "The address holds user:password@, and the API key needs the same header. " +
      "Remove one of them, or send the key in another header (the option auth_style).",
  );
}

function fetchOnce(
  { net, settings, signal }: Connection,
  request: Request,
): Promise<FetchResponse> {
  const { format, timeoutSeconds } = settings.provider;
  const contentType = request.body && { "content-type": "application/json" };
  return net.fetch(request.url, {
    method: request.body ? "POST" : "GET",
    headers: { ...contentType, ...format.headers, ...settings.authHeaders },
    body: request.body && JSON.stringify(request.body),
    timeout: timeoutSeconds * 1000,
    signal,
  });
}

function explainNoReply(error: unknown, { provider, base, key }: Settings): unknown {
  if (codeOf(error) === "timeout") {
    const message = `${provider.name} gave no answer within ${provider.timeoutSeconds} seconds.`;
    return new TabextError("timeout", message);
  }
  if (codeOf(error) !== "unavailable") return error;
  const cause = redact(messageOf(error), key);
  if (provider !== OLLAMA) {
    return new TabextError("unavailable", `The connection to ${provider.name} failed. ${cause}`);
  }
  return settingsError(
    `Ollama does not answer at ${base.host}. ${cause}\n` +
      "Start it (it comes from https://ollama.com), or set up another provider in the AI options: " +
      "tabext option org.tabext.ai provider openai, then api_key and model.",
  );
}

/** Sends a request, again if its failure may pass, and gives the JSON of a good reply. */
export async function send(connection: Connection, request: Request): Promise<unknown> {
  const { settings, signal } = connection;
  requireOneSignIn(settings);
  for (let attempt = 0; ; attempt += 1) {
    const mayRetry = attempt < MAX_RETRIES;
    let response: FetchResponse;
    try {
      response = await fetchOnce(connection, request);
    } catch (error) {
      if (!mayRetry || codeOf(error) !== "unavailable") throw explainNoReply(error, settings);
      await wait(backoff(attempt), signal);
      continue;
    }

    const text = await response.text();
    const body = parseJson(text);
    if (response.ok && body !== undefined && !errorIn(body)) return body;

    const failure = new ProviderError(settings, response, text);
    if (failure.isBilling || !isWorthRetrying(response)) throw failure;
    const delay = requestedWait(response) ?? backoff(attempt);
    if (delay > MAX_WAIT_MS) {
      const advice = `Try again in ${Math.ceil(delay / 1000)} seconds.`;
      throw new TabextError("unavailable", `${failure.message}\n${advice}`);
    }
    if (!mayRetry) throw failure;
    await wait(delay, signal);
  }
}
