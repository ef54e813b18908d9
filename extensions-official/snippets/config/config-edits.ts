import type { ConfigEdit, ConfigPath, Json, JsonObject } from "@tabext/sdk";
import stableStringify from "fast-json-stable-stringify";
import { knownFields } from "../snippet/read-snippet.ts";
import { changedFields, isList, isObject, isSame } from "../storage/json.ts";
import { appNames } from "./read-config.ts";

/** The host takes 50,000 edits at once. Past this many, one of the lists is written whole. */
const MAX_EDITS_IN_PLACE = 20_000;

export const NAMED_LISTS = new Set<unknown>(["snippets", "app_snippets"]);

/** An entry of `snippets` or `app_snippets`, known by its name and not by its position. */
export interface NamedEntry {
  name: string;
  /** How many entries before it have the same name. */
  repeat: number;
  index: number;
  entry: JsonObject;
}

/** A snippet's key, or an app's name. */
export function nameOfEntry(entry: Json): string | undefined {
  const name = isObject(entry) ? (knownFields(entry)["key"] ?? appNames(entry)[0]) : undefined;
  return typeof name === "string" ? name : undefined;
}

/** Leaves out what has neither a key nor an app's name. */
export function namedEntries(list: Json | undefined): NamedEntry[] {
  const repeats = new Map<string, number>();
  return (isList(list) ? list : []).flatMap((entry, index) => {
    const name = nameOfEntry(entry);
    if (!isObject(entry) || name === undefined) return [];
    const repeat = repeats.get(name) ?? 0;
    repeats.set(name, repeat + 1);
    return [{ name, repeat, index, entry }];
  });
}

/**
 * For each wanted entry of a list, the candidate that it is a version of: an equal one, or else the
 * first that is left of the same name. None is given twice.
 */
export function pairEntries<Candidate extends { value: Json }>(
  wanted: readonly Json[],
  candidates: readonly Candidate[],
): (Candidate | undefined)[] {
  const partners: (Candidate | undefined)[] = wanted.map(() => undefined);
  const unpaired = new Set(candidates.toReversed());

  for (const identityOf of [stableStringify, nameOfEntry]) {
    const waiting = new Map<string | undefined, Candidate[]>();
    for (const candidate of unpaired) {
      const identity = identityOf(candidate.value);
      if (!waiting.get(identity)?.push(candidate)) waiting.set(identity, [candidate]);
    }
    waiting.delete(undefined);
    if (waiting.size === 0) break;
    for (const [index, value] of wanted.entries()) {
      const partner = (partners[index] ??= waiting.get(identityOf(value))?.pop());
      if (partner) unpaired.delete(partner);
    }
  }
  return partners;
}

function listEdits(path: ConfigPath, current: readonly Json[], wanted: Json): ConfigEdit[] {
  const idOf = ({ name, repeat }: NamedEntry): string => `${repeat} ${name}`;
  const missing = new Map(namedEntries(wanted).map((named) => [idOf(named), named.entry]));
  const edits: ConfigEdit[] = [];
  const result: (Json | undefined)[] = [...current];
  // From the end, so that a removal moves nothing that is still to be edited.
  for (const named of namedEntries(current).reverse()) {
    const entry = missing.get(idOf(named));
    missing.delete(idOf(named));
    edits.push(...editsBetween([...path, named.index], named.entry, entry));
    result[named.index] = entry;
  }
  const value = result.filter((entry) => entry !== undefined);
  for (const entry of missing.values()) {
    edits.push({ path: [...path, value.length], value: entry });
    value.push(entry);
  }
  return edits.length > MAX_EDITS_IN_PLACE ? [{ path, value }] : edits;
}

/** The smallest edits that turn one value into another, so that comments around them stay. */
export function editsBetween(
  path: ConfigPath,
  current: Json | undefined,
  wanted: Json | undefined,
): ConfigEdit[] {
  if (isSame(current, wanted)) return [];
  if (isObject(current) && isObject(wanted)) {
    return changedFields(current, wanted).flatMap((name) =>
      editsBetween([...path, name], current[name], wanted[name]),
    );
  }
  if (NAMED_LISTS.has(path.at(-1)) && isList(wanted)) {
    if (isList(current)) return listEdits(path, current, wanted);
    if (wanted.length === 0) return [];
  }
  return [{ path, value: wanted }];
}
