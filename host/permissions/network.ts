import { isIP } from "node:net";
import { portOf } from "../net/addresses.ts";

/** The target of a `network:` permission. Without a port, it stands for every port. */
interface HostPattern {
  host: string;
  port: number | undefined;
}

const HOST_AND_PORT = /^(\*$|\*(?=:)|\*\.)?(\[[^\]]+\]|[^:/@\s*]*)(?::(\d+))?$/;

/** Spells the host as a URL does: lower case, punycode, and one form for each address. */
export function parseHostPattern(target: string): HostPattern | undefined {
  const [, wildcard = "", name, port] = HOST_AND_PORT.exec(target) ?? [];
  if (name === undefined || (wildcard !== "*" && !URL.canParse(`http://${name}`))) return undefined;
  const host = wildcard === "*" ? "*" : wildcard + hostOf(new URL(`http://${name}`));
  return { host, port: port === undefined ? undefined : Number(port) };
}

function hostOf(url: URL): string {
  return url.hostname.replace(/\.$/, "");
}

/** Such as `api.example.com:443`. */
export function targetOf(url: URL): string {
  return `${hostOf(url)}:${portOf(url)}`;
}

export function isAddress(host: string): boolean {
  return host.startsWith("[") || isIP(host) !== 0;
}

/** The addresses that need no look-up to be known as this machine or its own network. */
const LOCAL_ADDRESS =
  /^(0|10|127|169\.254|172\.(1[6-9]|2\d|3[01])|192\.168)\.|^\[(::|f[cd]\w\w:|fe[89ab]\w:)/;

export function isLocalHost(host: string): boolean {
  return isAddress(host) ? LOCAL_ADDRESS.test(host) : /(^|\.)localhost$/.test(host);
}

export function coversHost(grantedTarget: string, neededTarget: string): boolean {
  const granted = parseHostPattern(grantedTarget);
  const needed = parseHostPattern(neededTarget);
  if (!granted || !needed) return false;
  if (granted.port !== undefined && granted.port !== needed.port) return false;
  if (granted.host === needed.host) return true;
  if (isLocalHost(needed.host)) return false;
  if (granted.host === "*") return true;
  return granted.host.startsWith("*.") && needed.host.endsWith(granted.host.slice(1));
}
