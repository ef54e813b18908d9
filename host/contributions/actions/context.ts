import { type ActionContext, type Found, type OptionValue, TabextError } from "@tabext/sdk";
import { access } from "node:fs/promises";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import { findAddresses, findPathCandidates } from "../../engine/selection/find.ts";
import type { SelectionFacts } from "../../engine/selection/fit.ts";
import type { Extension } from "../../extensions/extension.ts";
import { isLocalPath, sdkPath } from "../../os/paths.ts";
import { providedBy } from "./provided.ts";
import { ACTION_LIMITS, type ActionTarget, type Offer } from "./target.ts";

export const NO_MODIFIERS = { shift: false, control: false, option: false, command: false };

function plainContext(facts: SelectionFacts, options: Record<string, OptionValue>): ActionContext {
  const { text, found, app, page, editable } = facts;
  const unnarrowed = { selection: { text }, text, groups: undefined, captured: undefined };
  return { ...unnarrowed, found, app, page, editable, modifiers: NO_MODIFIERS, options };
}

/** For a function that makes actions, which runs without the user asking for it. */
export async function populationContext(
  extension: Extension,
  facts: SelectionFacts,
): Promise<ActionContext> {
  const declared = [
    ...extension.package.manifest.options,
    ...(providedBy(extension).known?.options ?? []),
  ];
  const options = { ...(await extension.options()) };
  for (const { type, identifier } of declared) {
    if (type === "secret" || type === "password") delete options[identifier];
  }
  return plainContext(facts, options);
}

export async function runContext(offer: Offer, target: ActionTarget): Promise<ActionContext> {
  const { extension, action, facts, text, groups } = offer;
  const context = {
    ...plainContext(facts, await extension.options()),
    text,
    groups,
    modifiers: target.modifiers,
  };
  if (!action.captureHtml && !action.captureRtf) return context;
  const { capture } = await import("../popclip/capture.ts");
  return {
    ...context,
    ...capture({ ...(await target.readFormatted()), text: facts.text }, action),
  };
}

export type SelectedText = Pick<SelectionFacts, "text" | "app" | "page" | "editable">;

/** A path on a network drive that has gone away must not hold the bar up. */
const PATH_CHECK_MS = 500;

export function absolutePath(path: string): string {
  return resolve(path.replace(/^~/, () => homedir()));
}

async function keepIfPresent(candidate: Found): Promise<Found[]> {
  if (!candidate.value.startsWith("~") && !isLocalPath(candidate.value)) return [];
  const value = sdkPath(absolutePath(candidate.value));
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
