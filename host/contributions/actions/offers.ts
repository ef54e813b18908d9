import { messageOf } from "@tabext/sdk";
import { dependsOnOptions, narrow, type SelectionFacts } from "../../engine/selection/fit.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Problems } from "../../extensions/problems.ts";
import { type Action, behaviorPermission } from "../../packages/action.ts";
import { missingHere } from "../../packages/runs-here.ts";
import { hasPermission } from "../../permissions/permission.ts";
import { fillTitle } from "../popclip/variables.ts";
import { populationContext } from "./context.ts";
import { providedBy } from "./provided.ts";
import { RegexMatcher } from "./regex-matcher.ts";
import { ACTION_LIMITS, type Offer } from "./target.ts";

export function actionKey(action: Action, index: number): string {
  return action.identifier ?? String(index);
}

function worksHere(extension: Extension, { behavior }: Action): boolean {
  const { actions } = extension.package.manifest;
  if (missingHere(behavior, actions)) return false;
  const needed = behavior && behaviorPermission(behavior);
  return !needed || hasPermission(extension.permissions(), needed);
}

function toOffer(
  extension: Extension,
  action: Action,
  index: number,
  facts: SelectionFacts,
): Offer {
  const { text } = facts;
  const key = actionKey(action, index);
  return {
    extension,
    action,
    index,
    key,
    title: fillTitle(action.title, text),
    facts,
    text,
    groups: undefined,
  };
}

/** Works out which actions fit a selection. */
export class Offers {
  readonly #matcher = new RegexMatcher();
  readonly #problems: Problems;

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  /** Those of several extensions' listed actions that fit. Their regexes run in one batch. */
  async fitting(
    lists: readonly { extension: Extension; actions: readonly Action[] }[],
    facts: SelectionFacts,
  ): Promise<Offer[]> {
    const narrowed = await Promise.all(
      lists.map(({ extension, actions }) =>
        this.guard(extension, () => this.#meetingRequirements(extension, actions, facts)),
      ),
    );
    return this.#matchingRegex(narrowed.flat());
  }

  /** What a function in the sandbox makes for this selection, which no filter applies to. */
  async populated(
    extension: Extension,
    provider: string,
    facts: SelectionFacts,
    options: { inherit: boolean },
  ): Promise<Offer[]> {
    const context = await populationContext(extension, facts);
    const actions = await providedBy(extension).populate(provider, context, options);
    const first = options.inherit ? extension.package.manifest.actions.list.length : 0;
    return actions
      .map((action, index) => toOffer(extension, action, first + index, facts))
      .filter(({ action }) => worksHere(extension, action));
  }

  submenuOf({ extension, action, facts }: Offer): Promise<Offer[]> {
    if (action.provider) {
      return this.populated(extension, action.provider, facts, { inherit: false });
    }
    return this.fitting([{ extension, actions: action.submenu ?? [] }], facts);
  }

  async guard(extension: Extension, work: () => Promise<Offer[]>): Promise<Offer[]> {
    try {
      return await work();
    } catch (error) {
      this.#onFault(extension, messageOf(error));
      return [];
    }
  }

  /** Its actions could not be offered. Those of the others still are. */
  #onFault({ owner }: Extension, message: string): void {
    this.#problems.set(owner, "actions", [{ severity: "error", message }]);
  }

  async #meetingRequirements(
    extension: Extension,
    actions: readonly Action[],
    facts: SelectionFacts,
  ): Promise<Offer[]> {
    const options = actions.some(dependsOnOptions) ? await extension.options() : {};
    const isUsable = (action: Action): boolean =>
      worksHere(extension, action) &&
      (!action.submenu || !!action.behavior || action.submenu.some(isUsable));
    return actions.flatMap((action, index) => {
      const text = narrow(action, facts, options);
      if (text === undefined || !isUsable(action)) return [];
      return { ...toOffer(extension, action, index, facts), text };
    });
  }

  async #matchingRegex(offers: readonly Offer[]): Promise<Offer[]> {
    const searches = offers.flatMap(({ action: { regex }, text }) =>
      regex ? { pattern: regex, text } : [],
    );
    const outcomes = (await this.#matcher.searchAll(searches)).values();
    return offers.flatMap((offer) => {
      if (!offer.action.regex) return offer;
      const groups = outcomes.next().value;
      if (groups !== "timeout") return groups ? { ...offer, text: groups[0] ?? "", groups } : [];
      const cause = `took longer than ${ACTION_LIMITS.regexMs} ms, so the action was left out`;
      this.#onFault(offer.extension, `The regex of "${offer.title}" ${cause}.`);
      return [];
    });
  }
}
