import type { ActionService } from "../../contributions/actions/action-service.ts";
import { hasSubmenu, type Offer } from "../../contributions/actions/target.ts";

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
