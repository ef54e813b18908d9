import { TabextError } from "@tabext/sdk";
import type { LookupAddress } from "node:dns";
import { bracketed, isLocalhost, portOf, reachOf } from "../net/addresses.ts";
import type { HttpClient } from "../net/client.ts";
import type { Guard } from "../net/route.ts";
import { parseHostPattern, targetOf } from "./network.ts";
import { hasPermission, targetsOf } from "./permission.ts";
import { denial, type PermissionHolder, requirePermission } from "./require.ts";

export interface NetContext {
  /** The loopback ports that Tabext itself serves, which no permission reaches. */
  ownPorts(): readonly number[] | Promise<readonly number[]>;
  http: HttpClient;
}

/** Whether a permission that is no wildcard covers this host and port. */
function isNamed(granted: readonly string[], target: string): boolean {
  const named = targetsOf(granted, "network")
    .filter((each) => !each.startsWith("*"))
    .map((each) => `network:${each}`);
  return hasPermission(named, `network:${target}`);
}

/** Whether permissions that cover a URL's host also let it lead to this address. */
export function mayLeadTo(granted: readonly string[], url: URL, address: string): boolean {
  const reach = reachOf(address);
  if (reach === "public") return true;
  // Whoever owns a name can point it at 127.0.0.1, so the name alone does not show the user that.
  const showsReach = reach === "private" || isLocalhost(url);
  if (showsReach && isNamed(granted, targetOf(url))) return true;
  return isNamed(granted, `${bracketed(address)}:${portOf(url)}`);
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

async function requireAddresses(
  url: URL,
  addresses: readonly LookupAddress[],
  extension: PermissionHolder,
  context: NetContext,
): Promise<void> {
  const granted = extension.permissions();
  if (addresses.length === 0 && !isNamed(granted, targetOf(url))) {
    const why = `Only the proxy can look ${url.hostname} up, so it may be a private host, which must be named.`;
    throw denial(extension, permissionFor(url), why);
  }
  const isLocal = addresses.some(({ address }) => reachOf(address) === "machine");
  if (isLocal && (await context.ownPorts()).includes(portOf(url))) {
    throw new TabextError("denied", `${url.host} is Tabext's own, and no permission reaches it.`);
  }
  const barred = addresses.find(({ address }) => !mayLeadTo(granted, url, address));
  if (barred) {
    const why = `${url.hostname} leads there, and a local address must be named.`;
    throw denial(extension, `network:${bracketed(barred.address)}`, why);
  }
}

/** Holds an extension's requests to its permissions. */
export function guardOf(extension: PermissionHolder, context: NetContext): Guard {
  return {
    checkHost: (url) => requireHost(url, extension),
    trustsName: (url) => isNamed(extension.permissions(), targetOf(url)),
    checkAddresses: (url, addresses) => requireAddresses(url, addresses, extension, context),
  };
}
