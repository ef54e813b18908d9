import { posix } from "node:path";
import { family } from "../os/current-family.ts";
import { coversHost } from "./network.ts";

/** A flat permission, such as `files:read:~/Notes when source=notes`, in its parts. */
export interface Permission {
  /** Such as `clipboard`, `network` or `files:read`. */
  kind: string;
  /** Empty for a kind that takes none. */
  target: string;
  /** All must hold. They are written `when a=1 and b=2`. */
  conditions: { option: string; value: string }[];
}

const PERMISSION = /^(files:read|files:write|[^:]*?)(?::(.*?))?(?: when ([\w.-]+=.*))?$/s;

export function parsePermission(text: string): Permission {
  const [, kind = text, target = "", when] = PERMISSION.exec(text) ?? [];
  const conditions = (when?.split(/ and (?=[\w.-]+=)/) ?? []).map((condition) => {
    const [option = "", ...value] = condition.split("=");
    return { option, value: value.join("=") };
  });
  return { kind, target, conditions };
}

/** The option that a target such as `$option.folder/notes` starts with, and what follows it. */
export function parseOptionTarget(target: string): { option: string; rest: string } | undefined {
  const [, option, rest = ""] = /^\$option\.([^/]+)(.*)$/s.exec(target) ?? [];
  return option === undefined ? undefined : { option, rest };
}

/** The environment variable that a host such as `$env.OLLAMA_HOST` comes from. */
export function parseVariableTarget(target: string): string | undefined {
  return /^\$env\.(\w+)$/.exec(target)?.[1];
}

/** Compares the paths as written. The files service also follows links before it decides. */
function coversPath(granted: string, needed: string): boolean {
  const { fold, isFull, shareOf } = family.paths;
  if (granted === "" || fold(needed).split("/").includes("..")) return false;
  // A share is another computer, which only a permission that names it reaches.
  if (shareOf(granted) !== shareOf(needed)) return false;
  const asFolder = (path: string): string => posix.normalize(`${fold(path)}/`);
  if (asFolder(granted) === "/" && isFull(needed)) return true;
  return asFolder(needed).startsWith(asFolder(granted));
}

function covers(granted: Permission, needed: Permission): boolean {
  const holds = granted.conditions.every(({ option, value }) =>
    needed.conditions.some((other) => other.option === option && other.value === value),
  );
  if (!holds) return false;
  const writeGivesRead = granted.kind === "files:write" && needed.kind === "files:read";
  if (granted.kind !== needed.kind && !writeGivesRead) return false;
  if (granted.target === needed.target) return true;
  if (parseOptionTarget(needed.target) || parseVariableTarget(needed.target)) return false;
  if (granted.kind === "network") return coversHost(granted.target, needed.target);
  if (granted.kind.startsWith("files:")) return coversPath(granted.target, needed.target);
  return granted.kind === "programs" && granted.target === "*";
}

/** The first granted permission that allows all that the needed one does. */
export function findCovering(granted: readonly string[], needed: string): string | undefined {
  const parsed = parsePermission(needed);
  return granted.find((each) => covers(parsePermission(each), parsed));
}

export function hasPermission(granted: readonly string[], needed: string): boolean {
  return findCovering(granted, needed) !== undefined;
}

/**
 * Which of an update's permissions the user has yet to agree to. A revoked one covers nothing, and
 * neither does a wildcard host, since a host that is named may lead into the local network.
 */
export function addedPermissions(
  wanted: readonly string[],
  agreed: readonly string[],
  revoked: readonly string[],
): string[] {
  const standing = agreed.filter((each) => !revoked.includes(each));
  const named = standing.filter((each) => !each.startsWith("network:*"));
  const isCovered = (permission: string): boolean =>
    hasPermission(permission.startsWith("network:*") ? standing : named, permission);
  return wanted.filter((each) => !agreed.includes(each) && !isCovered(each));
}

/** The targets of the permissions of one kind that hold with no condition. */
export function targetsOf(granted: readonly string[], kind: string): string[] {
  return granted
    .map(parsePermission)
    .filter((each) => each.kind === kind && each.conditions.length === 0)
    .map((each) => each.target);
}
