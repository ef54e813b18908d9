import { TabextError } from "@tabext/sdk";
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import type { SecureContext } from "node:tls";
import { decodeOtherCharset, readBody } from "./body.ts";
import { connectionFailure } from "./failures.ts";
import { namedProxy, type Proxy, proxyFor, type ProxySettings } from "./proxy.ts";
import {
  type HttpRequest,
  keepHeaders,
  redirected,
  REDIRECTS,
  withoutUserInfo,
} from "./redirects.ts";
import { type Guard, planRoute } from "./route.ts";

const MAX_REDIRECTS = 10;
const MAX_BODY_BYTES = 32 * 1024 * 1024;

const DEFAULT_HEADERS = { accept: "*/*", "accept-encoding": "gzip, br", "user-agent": "Tabext" };
/** These describe the connection, and `host` could reach another site behind the same address. */
const OWN_HEADERS =
  /^(host|connection|keep-alive|content-length|transfer-encoding|upgrade|expect|proxy-authorization)$/;

/** Servers behind a gateway do repeat these, and two joined would mean nothing. */
const SINGLE_HEADERS = /^(content-type|content-length|etag|last-modified|location|retry-after)$/;

/** For the addresses that Tabext itself chooses. */
const NO_GUARD: Guard = {
  checkHost: () => undefined,
  trustsName: () => true,
  checkAddresses: async () => undefined,
};

export interface ClientOptions {
  settings?(): ProxySettings;
  /** The password of a proxy whose address names only its user. */
  passwordOf?(proxy: Proxy): Promise<string | undefined>;
  /** Default: this process's. */
  env?: NodeJS.ProcessEnv;
  /** Default: the system's resolver. */
  lookUp?(name: string): Promise<LookupAddress[]>;
}

export interface FetchLimits {
  signal: AbortSignal;
  guard?: Guard;
  maxBytes?: number;
}

export interface HttpResponse {
  status: number;
  statusText: string;
  /** The address after redirects. */
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: Uint8Array;
  /** Only where the body is not UTF-8. */
  text: string | undefined;
}

/** HTTP as this machine is set up for it: through its proxy, and with its certificates. */
export class HttpClient {
  readonly #options: Required<ClientOptions>;
  #secureContext: Promise<SecureContext> | undefined;

  constructor(options: ClientOptions = {}) {
    this.#options = {
      settings: () => ({}),
      passwordOf: async () => undefined,
      env: process.env,
      lookUp: (name) => lookup(name, { all: true }),
      ...options,
    };
  }

  /** Follows redirects, and gives the whole answer. A status of 400 or more is no rejection. */
  async fetch(first: HttpRequest, limits: FetchLimits): Promise<HttpResponse> {
    const given = keepHeaders(first.headers, (name) => !OWN_HEADERS.test(name));
    let request = withoutUserInfo({ ...first, headers: { ...DEFAULT_HEADERS, ...given } });
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const ended = new AbortController();
      const end = (): void => ended.abort();
      limits.signal.throwIfAborted();
      limits.signal.addEventListener("abort", end);
      try {
        const answer = await this.#exchange(request, { ...limits, signal: ended.signal });
        if ("status" in answer) return answer;
        request = answer;
      } catch (error) {
        limits.signal.throwIfAborted();
        // The user may now add a missing certificate, which must count without a restart.
        this.#secureContext = undefined;
        throw connectionFailure(error, request.url.host);
      } finally {
        limits.signal.removeEventListener("abort", end);
        end();
      }
    }
    throw new TabextError(
      "limit",
      `${first.url.host} redirected more than ${MAX_REDIRECTS} times.`,
    );
  }

  /** The proxy that is named for a protocol, such as `https:`. Throws if its address is faulty. */
  proxy(protocol: string): Proxy | undefined {
    return namedProxy(protocol, this.#options.settings(), this.#options.env);
  }

  /** Gives the answer, or the request that it redirects to. */
  async #exchange(
    request: HttpRequest,
    { signal, guard = NO_GUARD, maxBytes = MAX_BODY_BYTES }: FetchLimits,
  ): Promise<HttpResponse | HttpRequest> {
    const { url } = request;
    const { lookUp } = this.#options;
    const route = await planRoute(url, guard, { lookUp, proxyFor: () => this.#proxyFor(url) });
    const isSecure = [url, "proxy" in route ? route.proxy.url : url].some(
      ({ protocol }) => protocol === "https:",
    );
    // Loaded late, since most runs of a command use no network.
    const { send } = await import("./exchange.ts");
    const secureContext = isSecure ? await (this.#secureContext ??= this.#readTrust()) : undefined;
    signal.throwIfAborted();
    const response = await send(request, route, { signal, secureContext });

    const { statusCode: status, statusText } = response;
    const [location] = [response.headers["location"]].flat();
    if (REDIRECTS.includes(status) && location !== undefined) {
      return redirected(request, status, location);
    }
    const headers = joinRepeated(response.headers);
    const body = await readBody(response.body, headers["content-encoding"], maxBytes);
    const text = decodeOtherCharset(body, headers["content-type"]);
    return { status, statusText, url: url.href, headers, body, text };
  }

  async #proxyFor(url: URL): Promise<Proxy | undefined> {
    const { settings, env, passwordOf } = this.#options;
    const proxy = proxyFor(url, settings(), env);
    if (proxy?.credentials?.password !== "") return proxy;
    const password = (await passwordOf(proxy)) ?? "";
    return { ...proxy, credentials: { ...proxy.credentials, password } };
  }

  async #readTrust(): Promise<SecureContext> {
    const { readSecureContext } = await import("./certificates.ts");
    return readSecureContext(this.#options.env);
  }
}

function joinRepeated(
  headers: Record<string, string | string[] | undefined>,
): Record<string, string> {
  const entries = Object.entries(headers).map(([name, value]) => {
    const values = [value].flat();
    return [name, SINGLE_HEADERS.test(name) ? String(values[0]) : values.join(", ")];
  });
  return Object.fromEntries(entries);
}
