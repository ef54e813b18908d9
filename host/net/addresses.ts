import ipaddr from "ipaddr.js";
import { isIP } from "node:net";
import { unescape } from "node:querystring";

/** `machine` takes in link-local addresses, where a cloud machine's credentials are served. */
export function reachOf(address: string): "public" | "private" | "machine" {
  const range = ipaddr.process(address).range();
  if (["loopback", "unspecified", "linkLocal"].includes(range)) return "machine";
  // An IPv6-only network reaches the IPv4 internet through this prefix.
  if (range === "rfc6052") return reachOf(ipaddr.parse(address).toByteArray().slice(12).join("."));
  return range === "unicast" ? "public" : "private";
}

/** A URL's host as a socket takes it: an IPv6 address has no brackets. */
export function bareHost(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

/** A name or an address as a URL spells it. */
export function bracketed(host: string): string {
  return isIP(host) === 6 ? `[${host}]` : host;
}

export function portOf(url: URL): number {
  return Number(url.port) || (url.protocol === "https:" ? 443 : 80);
}

export function isLocalhost(url: URL): boolean {
  return /(^|\.)localhost\.?$/.test(url.hostname);
}

export interface Credentials {
  user: string;
  password: string;
}

/** From the parts of an address. A `%` that starts no escape stands for itself. */
export function decodeCredentials(user: string, password: string): Credentials {
  return { user: unescape(user), password: unescape(password) };
}

export function basicAuthorization({ user, password }: Credentials): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}
