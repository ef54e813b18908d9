import type { ActionContext, OptionValue } from "@tabext/sdk";
import type { SelectionFacts } from "../../engine/selection/fit.ts";
import type { Extension } from "../../extensions/extension.ts";
import { providedBy } from "./provided.ts";
import type { ActionTarget, Offer } from "./target.ts";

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
