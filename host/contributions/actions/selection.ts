import { type Found, TabextError } from "@tabext/sdk";
import { access } from "node:fs/promises";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import { findAddresses, findPathCandidates } from "../../engine/selection/find.ts";
import type { SelectionFacts } from "../../engine/selection/fit.ts";
import { ACTION_LIMITS } from "./limits.ts";

export type SelectedText = Pick<SelectionFacts, "text" | "app" | "page" | "editable">;

/** A path on a network drive that has gone away must not hold the bar up. */
const PATH_CHECK_MS = 500;

export function absolutePath(path: string): string {
  return resolve(path.replace(/^~/, () => homedir()));
}

async function keepIfPresent(candidate: Found): Promise<Found[]> {
  const value = absolutePath(candidate.value);
  const checked = access(value).then(
    () => [{ ...candidate, value }],
    () => [],
  );
  return Promise.race([checked, delay(PATH_CHECK_MS, [], { ref: false })]);
}

export async function inspectSelection(selected: SelectedText): Promise<SelectionFacts> {
  const { text, app, page, editable } = selected;
  if (text.length > ACTION_LIMITS.selectionCharacters) {
    const limit = ACTION_LIMITS.selectionCharacters.toLocaleString("en");
    throw new TabextError("limit", `The selection is longer than ${limit} characters.`);
  }
  const paths = (await Promise.all(findPathCandidates(text).map(keepIfPresent))).flat();
  const found = { ...(await findAddresses(text, nextTurn)), paths };
  return { text, app, page, editable, found, trimmedLength: text.trim().length };
}
