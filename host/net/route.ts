import type { LookupAddress } from "node:dns";
import { isIP } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { bareHost, isLocalhost, reachOf } from "./addresses.ts";
import type { Proxy } from "./proxy.ts";

/** Where only the proxy may ask DNS, a look-up here can hang for half a minute. */
const OPTIONAL_LOOKUP_MS = 2000;

/** Decides where one caller's requests may go, at every redirect. Its checks throw. */
export interface Guard {
  /** Comes before the look-up, which would already tell somebody the name. */
  checkHost(url: URL): void;
  /** Whether the name is allowed as such, even where it leads into a private network. */
  trustsName(url: URL): boolean;
  /** With no addresses, only the proxy knows where the name leads. */
  checkAddresses(url: URL, addresses: readonly LookupAddress[]): Promise<void>;
}

export type Route =
  /** Connecting to just these addresses leaves DNS no second say. */
  | { kind: "direct"; addresses: LookupAddress[] }
  /** The proxy is handed the request itself. */
  | { kind: "forward"; proxy: Proxy }
  /** The proxy only passes bytes to this name or address. */
  | { kind: "tunnel"; proxy: Proxy; host: string };

export interface Surroundings {
  lookUp(name: string): Promise<LookupAddress[]>;
  proxyFor(url: URL): Promise<Proxy | undefined>;
}

function isOnThisMachine({ address }: LookupAddress): boolean {
  return reachOf(address) === "machine";
}

async function unlessSlow(found: Promise<LookupAddress[]>): Promise<LookupAddress[]> {
  return Promise.race([found, delay(OPTIONAL_LOOKUP_MS, [], { ref: false })]);
}

/** Finds the way to a URL. The guard judges the real host, whether or not a proxy lies between. */
export async function planRoute(url: URL, guard: Guard, around: Surroundings): Promise<Route> {
  guard.checkHost(url);
  const host = bareHost(url);
  const literal = isIP(host) ? [{ address: host, family: isIP(host) }] : undefined;
  // To a proxy, such a host would mean its own machine.
  const isLocal = isLocalhost(url) || literal?.some(isOnThisMachine);
  const proxy = isLocal ? undefined : await around.proxyFor(url);

  let finding = literal ? Promise.resolve(literal) : around.lookUp(host);
  if (proxy) finding = finding.catch(() => []);
  const addresses = await (proxy && guard.trustsName(url) ? unlessSlow(finding) : finding);
  await guard.checkAddresses(url, addresses);
  if (!proxy || addresses.some(isOnThisMachine)) return { kind: "direct", addresses };

  // A proxy looks a name up again, and may be told otherwise. With TLS, the certificate shows that.
  if (url.protocol === "https:") return { kind: "tunnel", proxy, host };
  const checked = addresses.find(({ family }) => family === 4) ?? addresses[0];
  if (!checked || literal || guard.trustsName(url)) return { kind: "forward", proxy };
  return { kind: "tunnel", proxy, host: checked.address };
}
