import { TabextError, type FetchResponse } from "@tabext/sdk";
import type { Settings } from "./settings.ts";

const MAX_CAUSE_LENGTH = 400;
const DEEPEST_CAUSE = 5;
const BILLING =
  /insufficient_quota|credit_balance_exhausted|(spend|usage)_limit_(exceeded|reached)/;

/** A server's answer that is no success. */
export class ProviderError extends TabextError {
  readonly status: number;
  /** The error's parameter and message, in which to look for a refused field. */
  readonly detail: string;
  /** Waiting will not mend it. */
  readonly isBilling: boolean;

  constructor(settings: Settings, response: FetchResponse, text: string) {
    const body = parseJson(text);
    const cause = redact(causeOf(body, text), settings.key).slice(0, MAX_CAUSE_LENGTH);
    const isBilling = response.status === 402 || BILLING.test(text);
    const isBadKey = response.status === 401 || /incorrect api key/i.test(cause);
    const isFiltered = member(errorIn(body), "code") === "content_filter";

    let what = response.ok ? "sent an unusable reply" : "answered with an error";
    if (isBadKey) what = settings.key ? "did not accept the API key" : "needs an API key";
    else if (isBilling) what = "reports a billing or quota problem";
    else if (isFiltered) what = "refused the prompt";
    else if (response.status === 429) what = "is limiting requests";
    else if (response.status === 529) what = "is overloaded";

    const status = `HTTP ${response.status} from ${settings.base.host}`;
    const message = `${settings.provider.name} ${what} (${status}): ${cause || response.statusText}`;
    const lacksKey = settings.isKeyWithheld && (isBadKey || response.status === 403);
    super(
      isBadKey || lacksKey || response.status === 404 ? "settings" : "failed",
      lacksKey ? `${message}\n${howToSendKey(settings)}` : message,
    );
    this.status = response.status;
    const param = member(errorIn(body), "param");
    this.detail = typeof param === "string" ? `${param} ${cause}` : cause;
    this.isBilling = isBilling;
  }
}

function howToSendKey({ provider }: Settings): string {
  return (
    `${provider.keyVariable} is not sent to a Base URL. In the AI options, set the API key, ` +
    'or switch on "Send the key from the environment" (send_env_key).'
  );
}

/** `undefined` for what is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function member(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}

/** Gemini puts its error in an array. With the status 200, OpenRouter puts it in a choice. */
export function errorIn(body: unknown): unknown {
  if (member(body, "object") === "error") return body;
  const holders = [body, member(body, "0"), member(member(body, "choices"), "0")];
  return holders.map((holder) => member(holder, "error")).find(Boolean);
}

/** The words in an error, wherever its server keeps them. */
function wordsOf(error: unknown, depth = 0): string {
  if (typeof error === "string") return error;
  if (depth > DEEPEST_CAUSE) return "";
  const inner = (part: unknown): string => wordsOf(part, depth + 1);
  if (Array.isArray(error)) return error.map(inner).filter(Boolean).join("; ");
  // FastAPI and Mistral list each faulty field with its path.
  const [path, fault] = [member(error, "loc"), member(error, "msg")];
  if (Array.isArray(path)) return `${path.join(".")}: ${inner(fault)}`;
  return inner(member(error, "message")) || inner(member(error, "detail"));
}

function causeOf(body: unknown, text: string): string {
  const words = wordsOf(errorIn(body)) || wordsOf(body);
  if (words) return words;
  if (text.trimStart().startsWith("<")) {
    const title = /<title>([^<]{1,200})/i.exec(text)?.[1]?.trim();
    return `It sent an HTML page${title ? `, "${title}",` : ""} instead of JSON.`;
  }
  if (text.trim() === "") return "The reply was empty.";
  return body === undefined ? `The reply is not JSON: ${text.trim().slice(0, 2000)}` : "";
}

/** Servers echo the key, whole or with its middle starred out. Any word with part of it goes. */
export function redact(message: string, key: string): string {
  if (key === "") return message;
  const stretch = 8;
  const holdsPartOfKey = (word: string): boolean => {
    for (let start = 0; start + stretch <= key.length; start += 1) {
      if (word.includes(key.slice(start, start + stretch))) return true;
    }
    return /\w\*{3,}\w/.test(word);
  };
  // A local server's key may be as short as "x", which is no secret and stands in many words.
  const withoutKey = key.length > 3 ? message.replaceAll(key, "[key]") : message;
  return withoutKey.replace(/[\w*-]+/g, (word) => (holdsPartOfKey(word) ? "[key]" : word));
}
