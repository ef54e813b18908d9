import type { Configuration } from "../../config/configuration.ts";
import type { SelectionFacts } from "../../engine/selection/fit.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Problems } from "../../extensions/problems.ts";
import type { Registry } from "../../extensions/registry.ts";
import type { Action } from "../../packages/action.ts";
import { drawableIcon } from "../../packages/icons.ts";
import type { ScriptContext } from "../popclip/behaviors.ts";
import { inspectSelection, type SelectedText } from "./context.ts";
import { actionKey, Offers } from "./offers.ts";
import { providedBy } from "./provided.ts";
import { Runner } from "./runner.ts";
import type { ActionTarget, Offer } from "./target.ts";

export interface ActionServiceContext extends ScriptContext {
  registry: Registry;
  configuration: Configuration;
  problems: Problems;
}

/** An action as the user arranges it. `id` is what `action_order` takes. */
export interface ListedAction {
  id: string;
  extension: string;
  title: string;
  icon: string | undefined;
}

type Placed = Pick<Offer, "extension"> & Partial<Pick<Offer, "action" | "key">>;

/** An extension's offers are ready at once unless they need its code. */
function knownActions(extension: Extension): readonly Action[] | undefined {
  const { list, provided } = extension.package.manifest.actions;
  if (!provided) return list;
  const { known } = providedBy(extension);
  return known && !known.provider ? [...list, ...known.actions] : undefined;
}

/** Offers and runs the actions of every enabled extension. */
export class ActionService {
  readonly runner: Runner;
  readonly #context: ActionServiceContext;
  readonly #offers: Offers;

  constructor(context: ActionServiceContext) {
    this.#context = context;
    this.#offers = new Offers(context.problems);
    this.runner = new Runner(context);
  }

  /**
   * The actions that fit a selection, in the user's order. While some extension's code is still
   * working, `onProgress` is given those that are known so far.
   */
  async offer(selected: SelectedText, onProgress?: (offers: Offer[]) => void): Promise<Offer[]> {
    const facts = await inspectSelection(selected);
    const extensions = this.#context.registry.extensions;
    const lists = extensions.map((extension) => ({ extension, actions: knownActions(extension) }));
    const ready = lists.flatMap(({ extension, actions }) =>
      actions?.length ? { extension, actions } : [],
    );
    const pending = lists
      .filter(({ actions }) => !actions)
      .map(({ extension }) =>
        this.#offers.guard(extension, () => this.#offerFromCode(extension, facts)),
      );

    const offers = await this.#offers.fitting(ready, facts);
    const sorted = (): Offer[] => this.#inOrder(offers);
    if (pending.length > 0) onProgress?.(sorted());
    await Promise.all(
      pending.map(async (each) => {
        offers.push(...(await each));
        onProgress?.(sorted());
      }),
    );
    return sorted();
  }

  /** The actions of one extension that fit. It rejects if its code fails. */
  async offerFrom(extension: Extension, selected: SelectedText): Promise<Offer[]> {
    const facts = await inspectSelection(selected);
    const actions = knownActions(extension);
    return actions
      ? this.#offers.fitting([{ extension, actions }], facts)
      : this.#offerFromCode(extension, facts);
  }

  submenuOf(offer: Offer): Promise<Offer[]> {
    return this.#offers.submenuOf(offer);
  }

  run(offer: Offer, target: ActionTarget, signal: AbortSignal): Promise<void> {
    return this.runner.run(offer, target, signal);
  }

  /** An extension's actions, whatever the selection, but for those that a function makes. */
  async declaredBy(extension: Extension): Promise<readonly Action[]> {
    const { list, provided } = extension.package.manifest.actions;
    return provided ? [...list, ...(await providedBy(extension).load()).actions] : list;
  }

  /** Everything that may stand on the bar, in order. A function's actions are one entry. */
  async list(): Promise<ListedAction[]> {
    const lists = this.#context.registry.extensions.map(async (extension): Promise<Placed[]> => {
      const declared = await this.declaredBy(extension).catch(() => []);
      const listed = declared.map((action, index) => ({
        extension,
        action,
        key: actionKey(action, index),
      }));
      return providedBy(extension).known?.provider ? [...listed, { extension }] : listed;
    });
    return this.#inOrder((await Promise.all(lists)).flat()).map(({ extension, action, key }) => ({
      id: action ? `${extension.identifier}/${key}` : extension.identifier,
      extension: extension.identifier,
      title: action?.title ?? extension.package.manifest.name,
      icon: drawableIcon(action?.icon, extension.package),
    }));
  }

  async #offerFromCode(extension: Extension, facts: SelectionFacts): Promise<Offer[]> {
    const actions = await this.declaredBy(extension);
    const listed = await this.#offers.fitting([{ extension, actions }], facts);
    const provider = providedBy(extension).known?.provider;
    if (!provider) return listed;
    return [
      ...listed,
      ...(await this.#offers.populated(extension, provider, facts, { inherit: true })),
    ];
  }

  /** First those that the user has placed, then those that ask to lead, then by extension. */
  #inOrder<Entry extends Placed>(entries: readonly Entry[]): Entry[] {
    const order = this.#context.configuration.settings.action_order;
    const placed = new Map(order.map((id, index) => [id, index]));
    const extensions = new Map(
      this.#context.registry.extensions.map((each, index) => [each, index]),
    );
    const rankOf = ({ extension, key, action }: Placed): number =>
      placed.get(`${extension.identifier}/${key}`) ??
      placed.get(extension.identifier) ??
      order.length +
        (action?.wantsPrimaryDisplay ? 0 : extensions.size) +
        (extensions.get(extension) ?? 0);
    const ranked = entries.map((entry) => ({ entry, rank: rankOf(entry) }));
    return ranked.sort((one, other) => one.rank - other.rank).map(({ entry }) => entry);
  }
}
