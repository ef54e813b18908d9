import { codeOf, messageOf, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { FetchedResponse, FetchRequest } from "../../../../sdk/protocol/resources.ts";
import { withDeadline } from "../../deadline.ts";
import type { Caller, ExtensionHandle, ServiceTable } from "../../service.ts";
import type { NetContext } from "../context.ts";
import { atMostAtOnce } from "../per-extension.ts";
import { Bytes, TextRecord, Timeout } from "../schemas.ts";
import { permittedAddresses } from "./addresses.ts";
import { type Outgoing, readBody, send } from "./exchange.ts";

const DEFAULT_TIMEOUT_MS = 30_000;
const MAX_REDIRECTS = 10;
const MAX_REQUESTS_AT_ONCE = 16;
const REDIRECTS = [301, 302, 303, 307, 308];

const DEFAULT_HEADERS = { accept: "*/*", "accept-encoding": "gzip, br", "user-agent": "Tabext" };
/** These describe the connection, and `host` could reach another site behind the same address. */
const OWN_HEADERS = /^(host|connection|content-length|transfer-encoding|upgrade|expect)$/;
/** Any other header may be a credential, as `x-api-key` is, and stays with its origin. */
const HARMLESS_HEADERS = /^(accept(-.*)?|content-type|user-agent|range)$/;

const Fetch = v.object({
  url: v.string(),
  method: v.optional(v.pipe(v.string(), v.regex(/^(?!connect$)[a-z-]{1,32}$/i))),
  headers: TextRecord,
  body: v.optional(v.union([v.string(), Bytes])),
  timeout: Timeout,
});

function parseUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  // The address is left out, since its query may hold a key.
  throw new TabextError("invalid", "The address is not a valid http or https URL.");
}

function keepHeaders(
  headers: Record<string, string>,
  keep: (name: string) => boolean,
): Record<string, string> {
  const entries = Object.entries(headers).map(
    ([name, value]) => [name.toLowerCase(), value] as const,
  );
  return Object.fromEntries(entries.filter(([name]) => keep(name)));
}

function redirected(outgoing: Outgoing, status: number, location: string): Outgoing {
  const url = parseUrl(location, outgoing.url);
  const isSameOrigin = url.origin === outgoing.url.origin;
  const { method } = outgoing;
  const becomesGet = status === 303 ? method !== "HEAD" : status < 303 && method === "POST";
  const headers = keepHeaders(
    outgoing.headers,
    (name) =>
      (isSameOrigin || HARMLESS_HEADERS.test(name)) && !(becomesGet && name === "content-type"),
  );
  return becomesGet
    ? { url, headers, method: "GET", body: undefined }
    : { ...outgoing, url, headers };
}

async function follow(
  first: Outgoing,
  extension: ExtensionHandle,
  context: NetContext,
  signal: AbortSignal,
): Promise<FetchedResponse> {
  let outgoing = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const addresses = await permittedAddresses(outgoing.url, extension, context);
    const response = await send(outgoing, addresses, signal);
    const { statusCode: status = 0, statusMessage: statusText = "", headers } = response;
    if (!REDIRECTS.includes(status) || headers.location === undefined) {
      const joined = Object.entries(headers).map(([name, value]) => [
        name,
        [value].flat().join(", "),
      ]);
      const head = {
        status,
        statusText,
        url: outgoing.url.href,
        headers: Object.fromEntries(joined),
      };
      return { ...head, body: await readBody(response) };
    }
    response.destroy();
    outgoing = redirected(outgoing, status, headers.location);
  }
  throw new TabextError("limit", `${first.url.host} redirected more than ${MAX_REDIRECTS} times.`);
}

function explain(error: unknown, url: URL): TabextError {
  if (error instanceof TabextError) return error;
  if (error instanceof TypeError) return new TabextError("invalid", error.message);
  const cause = codeOf(error) ?? messageOf(error);
  return new TabextError("unavailable", `The connection to ${url.host} failed (${cause}).`);
}

async function fetchFor(
  { extension, signal }: Caller,
  context: NetContext,
  { method = "GET", headers = {}, body, timeout = DEFAULT_TIMEOUT_MS, ...request }: FetchRequest,
): Promise<FetchedResponse> {
  const outgoing = {
    url: parseUrl(request.url),
    method: method.toUpperCase(),
    headers: { ...DEFAULT_HEADERS, ...keepHeaders(headers, (name) => !OWN_HEADERS.test(name)) },
    body,
  };
  const deadline = { seconds: timeout / 1000, who: outgoing.url.host, signal };
  return withDeadline(deadline, (ended) => follow(outgoing, extension, context, ended)).catch(
    (error: unknown) => Promise.reject(explain(error, outgoing.url)),
  );
}

export function addNetService(table: ServiceTable, context: NetContext): void {
  const inTurn = atMostAtOnce(MAX_REQUESTS_AT_ONCE);
  table.add("net.fetch", Fetch, (request, caller) =>
    inTurn(caller, () => fetchFor(caller, context, request)),
  );
}
