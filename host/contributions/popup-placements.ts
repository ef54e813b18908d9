import type { App, PopupPlacement } from "@tabext/sdk";
import { findSpelled } from "../config/rules.ts";
import { POSITIONS } from "../config/settings.ts";
import type { PopupPosition } from "../engine/popup/view.ts";
import { fitsApp } from "../engine/search/item-index.ts";
import type { Extension } from "../extensions/extension.ts";
import type { Registry } from "../extensions/registry.ts";

/** Where extensions want the popup in certain apps. Like items, these outlast a stop of the code. */
export class PopupPlacements {
  readonly #registry: Registry;
  readonly #placements = new WeakMap<Extension, readonly PopupPlacement[]>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  set(identifier: string, placements: readonly PopupPlacement[]): void {
    this.#placements.set(this.#registry.get(identifier), placements);
  }

  positionIn(app: App | undefined): PopupPosition | undefined {
    const [first] = this.#registry.extensions
      .flatMap((extension) => this.#placements.get(extension) ?? [])
      .filter((placement) => fitsApp(placement, app))
      .flatMap(({ position }) => findSpelled(POSITIONS, position) ?? []);
    return first;
  }
}
