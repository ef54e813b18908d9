import type { OptionValue } from "@tabext/sdk";
import { targetOf } from "./network.ts";
import { parseOptionTarget, parsePermission, parseVariableTarget } from "./permission.ts";

export interface PermissionOptions {
  /** Defaults included. */
  values: Readonly<Record<string, OptionValue>>;
  /** Only what the user set. A default is the author's choice, and must not widen a permission. */
  userValues: Readonly<Record<string, OptionValue>>;
}

/** Takes a URL, a host and port, or a host, which stands for all its ports. */
function hostTargetOf(address: string): string | undefined {
  const hasScheme = address.includes("://");
  const text = hasScheme ? address : `http://${address}`;
  if (!URL.canParse(text) || text.includes("*")) return undefined;
  const url = new URL(text);
  return hasScheme || /^[^/]*:\d+(\/|$)/.test(address) ? targetOf(url) : url.hostname;
}

function resolvePermission(text: string, { values, userValues }: PermissionOptions): string[] {
  const { kind, target, conditions } = parsePermission(text);
  if (conditions.some(({ option, value }) => String(values[option] ?? "") !== value)) return [];
  const reference = parseOptionTarget(target);
  const variable = kind === "network" ? parseVariableTarget(target) : undefined;
  if (!reference && !variable) return [target === "" ? kind : `${kind}:${target}`];

  const given = reference ? userValues[reference.option] : process.env[variable ?? ""];
  const value = typeof given === "string" ? given.trim() : "";
  const resolved = kind === "network" ? hostTargetOf(value) : value + (reference?.rest ?? "");
  return value === "" || resolved === undefined ? [] : [`${kind}:${resolved}`];
}

/** Fills in each `$option.ID` and `$env.NAME`, and keeps a permission with `when` only while that holds. */
export function permissionsInForce(
  granted: readonly string[],
  options: PermissionOptions,
): string[] {
  return granted.flatMap((permission) => resolvePermission(permission, options));
}

/** The options that decide permissions. An extension must not be able to set these itself. */
export function optionsInPermissions(permissions: readonly string[]): string[] {
  return permissions
    .map(parsePermission)
    .flatMap(({ target, conditions }) => [parseOptionTarget(target), ...conditions])
    .flatMap((reference) => reference?.option ?? []);
}
