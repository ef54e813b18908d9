import { codeOf, type Environment, type Tabext, TabextError } from "@tabext/sdk";
import { ANTHROPIC, OLLAMA, type Provider, PROVIDERS } from "./providers.ts";

/** The user's options, checked. */
export interface Settings {
  provider: Provider;
  base: URL;
  key: string;
  /** The environment has one, which is not for this address. */
  isKeyWithheld: boolean;
  /** The header that carries the key, if there is a key. */
  authHeaders: Record<string, string>;
  /** Blank until the user chooses one. */
  model: string;
  system: string;
  temperature: number;
  maxTokens: number;
  endpointStyle: string;
  customPath: string;
}

/** An option's text, trimmed. */
type ReadOption = (id: string) => string;

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** An error that opens the options. */
export function settingsError(message: string): TabextError {
  return new TabextError("settings", message);
}

/** A variable that the user has forbidden counts as not set, since none of them is needed. */
async function readVariable(env: Environment, name: string): Promise<string> {
  try {
    return ((await env.get(name)) ?? "").trim();
  } catch (error) {
    if (codeOf(error) === "denied") return "";
    throw error;
  }
}

function parseAddress(address: string, name: string): URL {
  try {
    const url = new URL(address);
    if (url.protocol === "http:" || url.protocol === "https:") return url;
  } catch {
    // Reported below, without the address: it may hold a secret.
  }
  throw settingsError(`${name} must be an address that starts with https:// or http://.`);
}

/** As Ollama reads the variable: with no scheme it is plain HTTP, on port 11434 by default. */
async function ollamaAddress(env: Environment): Promise<URL> {
  const host = (await readVariable(env, "OLLAMA_HOST")) || OLLAMA.address;
  if (host.includes("://")) return parseAddress(host, "OLLAMA_HOST");
  const withPort = /:\d+(\/|$)/.test(host) ? host : host.replace(/\/|$/, ":11434$&");
  const withName = withPort.replace(/^(0\.0\.0\.0(?=:11434)|(?=:))/, "127.0.0.1");
  return parseAddress(`http://${withName}`, "OLLAMA_HOST");
}

function readTemperature(text: string): number {
  const temperature = Number((text || "0.7").replace(",", "."));
  if (temperature >= 0 && temperature <= 2) return temperature;
  throw settingsError(`The option temperature must be a number from 0 to 2, not "${text}".`);
}

function readMaxTokens(text: string): number {
  const count = Number((text || "1024").replace(/[,. _](?=\d{3}\b)/g, ""));
  if (Number.isSafeInteger(count) && count > 0) return count;
  throw settingsError(`The option max_tokens must be a whole number above 0, not "${text}".`);
}

function readAuthHeaders(key: string, style: string, option: ReadOption): Record<string, string> {
  if (key === "") return {};
  if (!/^[ -~]+$/.test(key)) {
    throw settingsError("The API key has a line break or another stray character. Paste it again.");
  }
  if (style === "bearer") return { authorization: `Bearer ${key}` };
  if (style === "x-api-key") return { "x-api-key": key };
  if (HEADER_NAME.test(option("auth_header"))) return { [option("auth_header")]: key };
  throw settingsError("Set the option auth_header to a header's name, such as api-key.");
}

function readEndpointStyle(provider: Provider, option: ReadOption): string {
  const style = option("endpoint_style");
  if (style.startsWith("bedrock") && provider !== ANTHROPIC) {
    throw settingsError(`The endpoint style ${style} needs the provider Anthropic.`);
  }
  if (style === "custom" && option("custom_path") === "") {
    throw settingsError("Set the option custom_path, or choose the standard endpoint style.");
  }
  return style;
}

async function readBase(provider: Provider, baseUrl: string, env: Environment): Promise<URL> {
  if (baseUrl) return parseAddress(baseUrl, "The option base_url");
  return provider === OLLAMA ? ollamaAddress(env) : new URL(provider.address);
}

export async function readSettings({ options, env }: Tabext): Promise<Settings> {
  const values = await options.all();
  const option: ReadOption = (id) => String(values[id] ?? "").trim();
  const provider = PROVIDERS.get(option("provider")) ?? OLLAMA;
  const isGateway = option("base_url") !== "";
  const base = await readBase(provider, option("base_url"), env);

  const found = option("api_key") || (await readVariable(env, provider.keyVariable));
  // The user set that variable for its provider, so any other address needs their word.
  const isOwnAddress = !isGateway || base.origin === (provider.keyAddress ?? provider.address);
  const isAllowed = option("api_key") !== "" || isOwnAddress || values.send_env_key === true;
  const key = isAllowed ? found : "";
  // A server of one's own may need no key.
  if (key === "" && !isGateway && provider !== OLLAMA) {
    throw settingsError(
      `${provider.name} needs an API key. Set the option api_key, or ${provider.keyVariable}.`,
    );
  }
  const hasOwnAuth = isGateway && option("auth_style") !== "default";
  const authStyle = hasOwnAuth ? option("auth_style") : provider.format.auth;

  return {
    provider,
    base,
    authHeaders: readAuthHeaders(key, authStyle, option),
    key,
    isKeyWithheld: key !== found,
    model: option("model"),
    system: option("system_prompt"),
    temperature: readTemperature(option("temperature")),
    maxTokens: readMaxTokens(option("max_tokens")),
    endpointStyle: isGateway ? readEndpointStyle(provider, option) : "standard",
    customPath: option("custom_path"),
  };
}
