import { TabextError } from "@tabext/sdk";
import type { ActionService } from "../../contributions/actions/action-service.ts";
import type { SelectedText } from "../../contributions/actions/selection.ts";
import { isRunnable, type Offer } from "../../contributions/actions/target.ts";
import type { Extension } from "../../extensions/extension.ts";
import { type Action, behaviorPermission, flattenActions } from "../../packages/action.ts";
import { missingHere } from "../../packages/runs-here.ts";
import { requirePermission } from "../../permissions/require.ts";
import { flattenOffers, openSubmenus } from "./offer-tree.ts";

/** Says why an action that exists was not offered. */
function refuse(extension: Extension, action: Action): never {
  const { actions } = extension.package.manifest;
  const { title, behavior, requirements, regex, requiredApps, excludedApps } = action;
  const need = missingHere(behavior, actions);
  if (need) throw new TabextError("unavailable", `"${title}" needs macOS, since it runs ${need}.`);
  const permission = behavior && behaviorPermission(behavior);
  if (permission) requirePermission(extension, permission);
  const conditions = [
    requirements.length > 0 && `requires ${requirements.join(", ")}`,
    regex && "has a regex",
    requiredApps.length + excludedApps.length > 0 && "is only for some apps",
  ];
  const why = conditions.filter(Boolean).join(", and ");
  throw new TabextError("invalid", `"${title}" does not fit this text${why ? `: it ${why}` : ""}.`);
}

/** The action that an index, an identifier or a title names; without one, the first that fits. */
export async function chooseAction(
  actions: ActionService,
  extension: Extension,
  selected: SelectedText,
  wanted: string | undefined,
): Promise<Offer> {
  const top = await openSubmenus(actions, await actions.offerFrom(extension, selected));
  const nodes = flattenOffers(top);
  const hasTitle = ({ title }: { title: string }): boolean =>
    title.toLowerCase() === wanted?.toLowerCase();
  const declared = await actions.declaredBy(extension);
  const atIndex = /^\d+$/.test(wanted ?? "") ? Number(wanted) : undefined;

  const named =
    nodes.find(({ name }) => name === wanted) ??
    top.find(({ offer }) => offer.index === atIndex) ??
    nodes.find(({ offer }) => hasTitle(offer));
  const candidates = wanted === undefined ? nodes : flattenOffers(named ? [named] : []);
  const chosen = candidates.find(({ offer }) => isRunnable(offer.action)) ?? candidates[0];
  if (chosen) return chosen.offer;

  const all = flattenActions(declared);
  const unfit =
    wanted === undefined
      ? declared[0]
      : (all.find((action) => action.identifier === wanted || hasTitle(action)) ??
        declared[atIndex ?? -1]);
  if (unfit) refuse(extension, unfit);
  const { name } = extension.package.manifest;
  const titles = new Set([...all, ...nodes.map(({ offer }) => offer)].map(({ title }) => title));
  if (titles.size === 0) throw new TabextError("not-found", `${name} has no action for this text.`);
  throw new TabextError(
    "not-found",
    `${name} has no action "${wanted}". It has: ${[...titles].join(", ")}.`,
  );
}
