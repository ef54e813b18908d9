import type { Json } from "@tabext/sdk";
import stableStringify from "fast-json-stable-stringify";
import { nameOfEntry } from "./config-edits.ts";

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
