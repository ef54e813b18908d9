import type { JsonObject } from "@tabext/sdk";
import type { Records } from "../config/config-records.ts";
import { isSame } from "../storage/json.ts";

export function recordsById(entries: readonly (JsonObject & { id: string })[]): Records {
  return new Map(entries.map(({ id, ...record }) => [id, record]));
}

export interface Difference {
  change: "added" | "changed" | "removed";
  id: string;
  before: JsonObject | undefined;
  after: JsonObject | undefined;
}

export function differences(from: Records, to: Records): Difference[] {
  const found: Difference[] = [];
  for (const [id, after] of to) {
    const before = from.get(id);
    if (isSame(before, after)) continue;
    found.push({ change: before ? "changed" : "added", id, before, after });
  }
  for (const [id, before] of from) {
    if (!to.has(id)) found.push({ change: "removed", id, before, after: undefined });
  }
  return found;
}
