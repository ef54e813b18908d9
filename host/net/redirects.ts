import { TabextError } from "@tabext/sdk";
import { basicAuthorization, decodeCredentials } from "./addresses.ts";

export const REDIRECTS = [301, 302, 303, 307, 308];

/** Any other header may be a credential, as `x-api-key` is, and stays with its origin. */
const HARMLESS_HEADERS = /^(accept(-.*)?|content-type|user-agent|range)$/;

export interface HttpRequest {
  url: URL;
  method: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: string | Uint8Array | undefined;
}

export function parseUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  // The address is left out, since its query may hold a key.
  throw new TabextError("invalid", "The address is not a valid http or https URL.");
}

export function keepHeaders(
  headers: Record<string, string>,
  keep: (name: string) => boolean,
): Record<string, string> {
  const entries = Object.entries(headers).map(
    ([name, value]) => [name.toLowerCase(), value] as const,
  );
  return Object.fromEntries(entries.filter(([name]) => keep(name)));
}

/** Moves `user:password@` into a header, unless the request has that header already. */
export function withoutUserInfo(request: HttpRequest): HttpRequest {
  const { username, password } = request.url;
  if (username === "" && password === "") return request;
  const url = Object.assign(new URL(request.url), { username: "", password: "" });
  const authorization = basicAuthorization(decodeCredentials(username, password));
  return { ...request, url, headers: { authorization, ...request.headers } };
}

/** A header comes with a character for each byte. Escaped as characters, UTF-8 would be coded twice. */
function escapeBytes(location: string): string {
  return location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function redirected(request: HttpRequest, status: number, location: string): HttpRequest {
  const url = parseUrl(escapeBytes(location), request.url);
  const isSameOrigin = url.origin === request.url.origin;
  const { method } = request;
  const becomesGet = status === 303 ? method !== "HEAD" : status < 303 && method === "POST";
  const headers = keepHeaders(
    request.headers,
    (name) =>
      (isSameOrigin || HARMLESS_HEADERS.test(name)) && !(becomesGet && name === "content-type"),
  );
  return withoutUserInfo(
    becomesGet ? { url, headers, method: "GET", body: undefined } : { ...request, url, headers },
  );
}
