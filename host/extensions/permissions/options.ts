import type { OptionValue } from "@tabext/sdk";
import { targetOf } from "./network.ts";
import { parseOptionTarget, parsePermission } from "./permission.ts";

export interface OptionValues {
  /** Defaults included. */
  values: Readonly<Record<string, OptionValue>>;
  /** Only what the user set. A default is the author's choice, and must not widen a permission. */
  userValues: Readonly<Record<string, OptionValue>>;
}

function hostTargetOf(address: string): string | undefined {
  const url = address.includes("://") ? address : `https://${address}`;
  return URL.canParse(url) && !url.includes("*") ? targetOf(new URL(url)) : undefined;
}

function resolvePermission(text: string, { values, userValues }: OptionValues): string[] {
  const { kind, target, condition } = parsePermission(text);
  if (condition && String(values[condition.option]) !== condition.value) return [];
  const reference = parseOptionTarget(target);
  if (!reference) return [target === "" ? kind : `${kind}:${target}`];

  const value = userValues[reference.option];
  if (typeof value !== "string" || value.trim() === "") return [];
  const resolved = kind === "network" ? hostTargetOf(value.trim()) : value.trim() + reference.rest;
  return resolved === undefined ? [] : [`${kind}:${resolved}`];
}

/** Fills in each `$option.ID`, and keeps a permission with `when` only while that holds. */
export function permissionsInForce(granted: readonly string[], options: OptionValues): string[] {
  return granted.flatMap((permission) => resolvePermission(permission, options));
}

/** The options that decide permissions. An extension must not be able to set these itself. */
export function optionsInPermissions(permissions: readonly string[]): string[] {
  return permissions
    .map(parsePermission)
    .flatMap(({ target, condition }) => [parseOptionTarget(target)?.option, condition?.option])
    .filter((option) => option !== undefined);
}
