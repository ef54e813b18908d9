import ipaddr from "ipaddr.js";
import { isIP } from "node:net";
import { domainToASCII } from "node:url";
import { bareHost, portOf } from "./addresses.ts";

const HOST_AND_PORT = /^(?:\[(.*)\]|([^:]*))(?::(\d+))?$/;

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
export function isExempt(url: URL, lists: readonly string[]): boolean {
  return lists.flatMap((list) => list.split(/[,;\s]+/)).some((entry) => matches(entry, url));
}
