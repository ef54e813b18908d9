import { TabextError } from "@tabext/sdk";
import ipaddr from "ipaddr.js";
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { isAddress, parseHostPattern, portOf, targetOf } from "../../permissions/network.ts";
import { hasPermission, targetsOf } from "../../permissions/permission.ts";
import { denial, type PermissionHolder, requirePermission } from "../../permissions/require.ts";
import type { NetContext } from "../context.ts";

/** `machine` takes in link-local addresses, where a cloud machine's credentials are served. */
function reachOf(address: string): "public" | "private" | "machine" {
  const range = ipaddr.process(address).range();
  if (["loopback", "unspecified", "linkLocal"].includes(range)) return "machine";
  // An IPv6-only network reaches the IPv4 internet through this prefix.
  if (range === "rfc6052") return reachOf(ipaddr.parse(address).toByteArray().slice(12).join("."));
  return range === "unicast" ? "public" : "private";
}

/** Whether permissions that cover a URL's host also let it lead to this address. */
export function mayLeadTo(granted: readonly string[], url: URL, address: string): boolean {
  const reach = reachOf(address);
  if (reach === "public") return true;
  const named = targetsOf(granted, "network")
    .filter((target) => !target.startsWith("*"))
    .map((target) => `network:${target}`);
  const isNamed = (target: string): boolean => hasPermission(named, `network:${target}`);
  // Whoever owns a name can point it at 127.0.0.1, so the name alone does not show the user that.
  const showsReach = reach === "private" || /(^|\.)localhost\.?$/.test(url.hostname);
  const literal = address.includes(":") ? `[${address}]` : address;
  return (showsReach && isNamed(targetOf(url))) || isNamed(`${literal}:${portOf(url)}`);
}

/** How an author would write it: with no port, unless it is an unusual one. */
function permissionFor(url: URL): string {
  return `network:${url.port ? targetOf(url) : parseHostPattern(url.hostname)?.host}`;
}

/** The check that needs no look-up. */
export function requireHost(url: URL, extension: PermissionHolder): void {
  const needed = `network:${targetOf(url)}`;
  if (!hasPermission(extension.permissions(), needed)) throw denial(extension, permissionFor(url));
  requirePermission(extension, needed);
}

function addressesOf(url: URL, context: NetContext): Promise<LookupAddress[]> | LookupAddress[] {
  if (!isAddress(url.hostname)) {
    return context.lookUp?.(url.hostname) ?? lookup(url.hostname, { all: true });
  }
  const address = url.hostname.replace(/[[\]]/g, "");
  return [{ address, family: address.includes(":") ? 6 : 4 }];
}

/** Checks a URL, and gives its addresses. Connecting to just these leaves DNS no second say. */
export async function permittedAddresses(
  url: URL,
  extension: PermissionHolder,
  context: NetContext,
): Promise<LookupAddress[]> {
  requireHost(url, extension);
  const addresses = await addressesOf(url, context);
  const isLocal = addresses.some(({ address }) => reachOf(address) === "machine");
  if (isLocal && (await context.ownPorts()).includes(portOf(url))) {
    throw new TabextError("denied", `${url.host} is Tabext's own, and no permission reaches it.`);
  }
  const barred = addresses.find(({ address }) => !mayLeadTo(extension.permissions(), url, address));
  if (barred) {
    const { address, family } = barred;
    const why = `${url.hostname} leads there, and a local address must be named.`;
    throw denial(extension, `network:${family === 6 ? `[${address}]` : address}`, why);
  }
  return addresses;
}
