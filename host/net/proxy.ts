import { TabextError } from "@tabext/sdk";
import ipaddr from "ipaddr.js";
import { isIP } from "node:net";
import { domainToASCII } from "node:url";
import { bareHost, type Credentials, decodeCredentials, portOf } from "./addresses.ts";

export interface ProxySettings {
  /** An address, or `off`. Without it, or with `auto`, the environment decides. */
  proxy?: string | undefined;
  no_proxy?: readonly string[] | undefined;
}

export interface Proxy {
  /** It holds no credentials, so it may be shown. */
  url: URL;
  credentials: Credentials | undefined;
  /** Where the user named it, such as `HTTPS_PROXY`. */
  source: string;
}

export const PROXY_SETTING = 'the setting "proxy"';

/** People leave `#` or `@` in a password unescaped, so the credentials end at the last `@`. */
const PARTS = /^(?:(\w+):\/\/)?(?:([^:]*)(?::(.*))?@)?([^@]*)$/;
const HOST_AND_PORT = /^(?:\[(.*)\]|([^:]*))(?::(\d+))?$/;

function parseProxy(address: string, source: string): Proxy {
  const [, scheme = "http", user, password = "", host] = PARTS.exec(address) ?? [];
  const origin = `${scheme}://${host ?? ""}`;
  if (!/^https?$/i.test(scheme) || !URL.canParse(origin)) {
    // The address is left out, since it may hold a password.
    const fault = /^socks/i.test(scheme) ? "a SOCKS proxy, which Tabext cannot use" : "no address";
    const remedy = "Name an HTTP proxy, such as http://proxy.example.com:3128.";
    throw new TabextError("invalid", `The proxy in ${source} is ${fault}. ${remedy}`);
  }
  const credentials = user === undefined ? undefined : decodeCredentials(user, password);
  return { url: new URL(origin), credentials, source };
}

/** The lower-case name wins, as it does in curl. */
function variable(name: string, env: NodeJS.ProcessEnv): [name: string, value: string] | undefined {
  const found = [name, name.toUpperCase()].find((spelling) => env[spelling]?.trim());
  return found === undefined ? undefined : [found, env[found]?.trim() ?? ""];
}

/** The proxy that the user has named for a protocol, such as `https:`. */
export function namedProxy(
  protocol: string,
  { proxy }: ProxySettings,
  env: NodeJS.ProcessEnv,
): Proxy | undefined {
  if (proxy?.toLowerCase() === "off") return undefined;
  if (proxy && proxy.toLowerCase() !== "auto") return parseProxy(proxy, PROXY_SETTING);
  const found = variable(protocol.replace(":", "_proxy"), env);
  return found && parseProxy(found[1], found[0]);
}

function isInRange(host: string, range: string): boolean {
  if (!isIP(host) || !ipaddr.isValidCIDR(range)) return false;
  const address = ipaddr.parse(host);
  const [network, bits] = ipaddr.parseCIDR(range);
  return address.kind() === network.kind() && address.match(network, bits);
}

function matches(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const host = bareHost(url).replace(/\.$/, "");
  if (entry.includes("/")) return isInRange(host, entry);

  // What does not fit is an IPv6 address with no brackets, which can have no port.
  const [, inBrackets, plain, port] = HOST_AND_PORT.exec(entry) ?? [];
  const wanted = inBrackets ?? plain ?? entry;
  if (port !== undefined && Number(port) !== portOf(url)) return false;
  if (isIP(wanted)) return isInRange(host, `${wanted}/${isIP(wanted) === 6 ? 128 : 32}`);
  const domain = domainToASCII(wanted.replace(/^\*?\.|\.$/g, ""));
  return domain !== "" && (host === domain || host.endsWith(`.${domain}`));
}

/** Whether one of these lists, each written as `NO_PROXY` is, takes in the URL's host. */
function isExempt(url: URL, lists: readonly string[]): boolean {
  return lists.flatMap((list) => list.split(/[,;\s]+/)).some((entry) => matches(entry, url));
}

export function proxyFor(
  url: URL,
  settings: ProxySettings,
  env: NodeJS.ProcessEnv,
): Proxy | undefined {
  const exemptions = [...(settings.no_proxy ?? []), variable("no_proxy", env)?.[1] ?? ""];
  return isExempt(url, exemptions) ? undefined : namedProxy(url.protocol, settings, env);
}
