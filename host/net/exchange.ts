// One request and its answer, on a connection of their own. A pool would lend one caller the
// connection that another's guard had allowed.
import { isIP, type LookupFunction, type Socket } from "node:net";
import type { SecureContext } from "node:tls";
import { buildConnector, Client, type Dispatcher } from "undici";
import { bareHost, basicAuthorization, bracketed, portOf } from "./addresses.ts";
import { connectionFailure, describeProxy, proxyRefusal } from "./failures.ts";
import type { Proxy } from "./proxy.ts";
import type { HttpRequest } from "./redirects.ts";
import type { Route } from "./route.ts";

export interface Line {
  /** Ends the exchange, and closes its sockets. It is the only limit on time. */
  signal: AbortSignal;
  secureContext: SecureContext | undefined;
}

function connect(
  url: URL,
  line: Line,
  { lookup, through }: { lookup?: LookupFunction; through?: Socket } = {},
): Promise<Socket> {
  const { signal, secureContext } = line;
  const connector = buildConnector({ signal, secureContext, lookup, timeout: 0 });
  const hostname = bareHost(url);
  const servername = isIP(hostname) ? undefined : hostname.replace(/\.$/, "");
  const target = { hostname, servername, protocol: url.protocol, port: String(portOf(url)) };
  return new Promise((resolve, reject) => {
    connector({ ...target, httpSocket: through }, (error, socket) => {
      if (error) reject(error);
      else resolve(socket);
    });
  });
}

function clientOn(url: URL, open: () => Promise<Socket>, { signal }: Line): Client {
  const client = new Client(url.origin, {
    connect(_target, opened) {
      open().then(
        (socket) => opened(null, socket),
        (error: Error) => opened(error, null),
      );
    },
    headersTimeout: 0,
    bodyTimeout: 0,
  });
  signal.addEventListener("abort", () => void client.destroy());
  return client;
}

function blamingProxy<Result>(proxy: Proxy, work: Promise<Result>): Promise<Result> {
  return work.catch((error: unknown) => {
    throw connectionFailure(error, describeProxy(proxy));
  });
}

function proxyClient(proxy: Proxy, line: Line): Client {
  const open = (): Promise<Socket> => blamingProxy(proxy, connect(proxy.url, line));
  return clientOn(proxy.url, open, line);
}

function proxyHeaders({ credentials }: Proxy): Record<string, string> {
  return credentials ? { "proxy-authorization": basicAuthorization(credentials) } : {};
}

async function tunnel(url: URL, proxy: Proxy, host: string, line: Line): Promise<Socket> {
  const path = `${bracketed(host)}:${portOf(url)}`;
  const headers = { host: path, ...proxyHeaders(proxy) };
  const asking = proxyClient(proxy, line).connect({ path, headers });
  const { statusCode, socket } = await blamingProxy(proxy, asking);
  // The exchange reports a failure, through whichever socket it is using by then.
  socket.on("error", () => undefined);
  if (statusCode < 200 || statusCode > 299) throw proxyRefusal(proxy, statusCode, url);
  const through = socket as Socket;
  return url.protocol === "https:" ? connect(url, line, { through }) : through;
}

function open(url: URL, route: Exclude<Route, { kind: "forward" }>, line: Line): Promise<Socket> {
  if (route.kind === "tunnel") return tunnel(url, route.proxy, route.host, line);
  const { addresses } = route;
  const lookup: LookupFunction = (_host, { all }, found) =>
    all ? found(null, addresses) : found(null, addresses[0]?.address ?? "", addresses[0]?.family);
  return connect(url, line, { lookup });
}

/** Resolves when the headers are in. */
export async function send(
  { url, ...request }: HttpRequest,
  route: Route,
  line: Line,
): Promise<Dispatcher.ResponseData> {
  const path = url.pathname + url.search;
  if (route.kind !== "forward") {
    const client = clientOn(url, () => open(url, route, line), line);
    return client.request({ ...request, path, reset: true });
  }
  const { proxy } = route;
  const headers = { ...request.headers, host: url.host, ...proxyHeaders(proxy) };
  const whole = { ...request, headers, path: url.origin + path, reset: true };
  const response = await proxyClient(proxy, line).request(whole);
  if (response.statusCode === 407) throw proxyRefusal(proxy, 407, url);
  return response;
}
