import { TabextError } from "@tabext/sdk";
import type { ActionService } from "../../contributions/actions/action-service.ts";
import type { SelectedText } from "../../contributions/actions/context.ts";
import { hasSubmenu, isRunnable, type Offer } from "../../contributions/actions/target.ts";
import type { Extension } from "../../extensions/extension.ts";
import { type Action, behaviorPermission, flattenActions } from "../../packages/action.ts";
import { missingHere } from "../../packages/runs-here.ts";
import { requirePermission } from "../../permissions/require.ts";

/** A function can make submenus without end. */
const MAX_DEPTH = 8;

export interface OfferNode {
  offer: Offer;
  /** What `--action` takes: its identifier, else its index, after those of the menus above it. */
  name: string;
  children: OfferNode[];
}

/** Opens every submenu. Separators are left out. */
export async function openSubmenus(
  actions: ActionService,
  offers: readonly Offer[],
  above: readonly string[] = [],
): Promise<OfferNode[]> {
  const nodes: OfferNode[] = [];
  for (const offer of offers.filter(({ action }) => !action.separator)) {
    const path = [...above, offer.key];
    const opens = hasSubmenu(offer.action) && above.length < MAX_DEPTH;
    const children = opens ? await openSubmenus(actions, await actions.submenuOf(offer), path) : [];
    nodes.push({ offer, name: offer.action.identifier ?? path.join("/"), children });
  }
  return nodes;
}

export function flattenOffers(nodes: readonly OfferNode[]): OfferNode[] {
  return nodes.flatMap((node) => [node, ...flattenOffers(node.children)]);
}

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
