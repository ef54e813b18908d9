import type { ConfigPath } from "@tabext/sdk";
import type { Config } from "./config.ts";
import { isDictionary, type Reporter } from "./document.ts";

const PLAIN = ["clipboard", "secrets", "keys", "field", "library", "macros", "queries", "typing"];
const WITH_TARGET = [
  "network",
  "files:read",
  "files:write",
  "programs",
  "env",
  "config",
  "extension",
];
/** Those that `true`, or their name alone, grants for every target. */
const WITH_WILDCARD = ["network", "programs"];

const MAX_LENGTH = 500;
/** More than anyone would read before agreeing. */
const MAX_PERMISSIONS = 200;

/** It may be in any letter case, while that of a target matters. */
const KIND = /^(files:)?[a-z]+/i;
const CONDITION = / when [\w.-]+=.*$/;
const HOST = /^(\*|(\*\.)?[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)*|\[[0-9a-f:.]+\])(:\d{1,5})?$/iu;
const ROOTED_PATH = /^(\/|~(\/|$)|\$|[a-z]:\/)/i;

interface Entry {
  path: ConfigPath;
  permission: string;
}

/** `{ files: { read: [a] } }` gives `files:read:a`. */
function flatten(value: unknown, path: ConfigPath, prefix: string): Entry[] {
  const joined = (part: string): string => (prefix ? `${prefix}:${part}` : part);
  if (Array.isArray(value)) {
    return value.flatMap((each, at) => flatten(each, [...path, at], prefix));
  }
  if (isDictionary(value)) {
    return Object.entries(value).flatMap(([key, member]) =>
      flatten(member, [...path, key], joined(/^extensions$/i.test(key) ? "extension" : key)),
    );
  }
  if (value === false) return [];
  const written = value === true ? prefix : joined(String(value).trim());
  const permission = written.replace(KIND, (kind) => kind.toLowerCase());
  return [
    { path, permission: WITH_WILDCARD.includes(permission) ? `${permission}:*` : permission },
  ];
}

function faultOf(permission: string): string | undefined {
  if (permission.length > MAX_LENGTH) return `passes the limit of ${MAX_LENGTH} characters`;
  if (/[\p{Cc}\p{Cf}]/u.test(permission)) return "has a control character";
  const bare = permission.replace(CONDITION, "");
  if (PLAIN.includes(bare)) return undefined;
  const kind = WITH_TARGET.find((each) => `${bare}:`.startsWith(`${each}:`));
  if (!kind) return `is unknown. There are ${[...WITH_TARGET, ...PLAIN].join(", ")}`;
  const target = bare.slice(kind.length + 1);
  if (target === "") return "must say what it is for";
  if (kind === "network" && !/^\$(option|env)\../.test(target) && !HOST.test(target)) {
    return "must name a host, such as api.example.com, with no scheme or path";
  }
  if (kind.startsWith("files:") && !ROOTED_PATH.test(target)) {
    return "must name a path that starts with /, ~, $ or a drive such as C:/";
  }
  return undefined;
}

/** Gives flat permissions. One that cannot be explained to the user keeps the package out. */
export function readPermissions(declared: Config["permissions"], report: Reporter): string[] {
  const entries = flatten(declared ?? [], ["permissions"], "");
  if (entries.length > MAX_PERMISSIONS) {
    report.fail(["permissions"], `A package may have at most ${MAX_PERMISSIONS} permissions.`);
  }
  return entries.map(({ path, permission }) => {
    const fault = faultOf(permission);
    if (fault) report.fail(path, `The permission ${JSON.stringify(permission)} ${fault}.`);
    return permission;
  });
}

/** A package may speak only of its own shared commands, and of the config keys that it reads. */
export function readConsequences(
  declared: Record<string, string>,
  own: { identifier: string; permissions: readonly string[] },
  report: Reporter,
): Record<string, string> {
  const keys = own.permissions.filter((permission) => permission.startsWith("config:"));
  const allowed = [`extension:${own.identifier}`, ...keys];
  for (const permission of Object.keys(declared).filter((each) => !allowed.includes(each))) {
    const rule = `It can state the consequences of ${allowed.join(", ")}`;
    report.fail(["consequences", permission], `${rule}, but not of ${permission}.`);
  }
  return declared;
}
