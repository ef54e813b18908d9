import type { Problem } from "@tabext/sdk";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Configuration } from "../../config/configuration.ts";
import { offeredIn } from "../../engine/search/shelf.ts";
import { describeClash } from "../../engine/typing/clashes.ts";
import { type Problems, THE_HOST } from "../../extensions/problems.ts";
import type { Catalog } from "./catalog.ts";

/** About a millisecond's work, after which keys get their turn. */
const CHECKED_AT_ONCE = 100;

export interface ClashParts {
  catalog: Catalog;
  configuration: Configuration;
  problems: Problems;
}

/** Warns of each abbreviation that another hides. It gives up when the abbreviations change. */
export async function reportClashes({
  catalog,
  configuration,
  problems,
}: ClashParts): Promise<void> {
  const index = catalog.abbreviations;
  const isOffered = offeredIn(catalog.sources, undefined);
  const clashes: Problem[] = [];
  for (const [position, entry] of index.entries.entries()) {
    if (position % CHECKED_AT_ONCE === CHECKED_AT_ONCE - 1) {
      await nextTurn();
      if (catalog.abbreviations !== index) return;
    }
    const message = describeClash(index, entry, configuration.trigger);
    if (message && (entry.item.apps || isOffered(entry))) {
      clashes.push({ severity: "warning", message });
    }
  }
  problems.set(THE_HOST, "clashes", clashes);
}

/** Keeps the abbreviations indexed and checked, so that no keystroke has to wait for either. */
export function watchClashes(parts: ClashParts): void {
  let isDue = false;
  const schedule = (): void => {
    if (isDue) return;
    isDue = true;
    setImmediate(() => {
      isDue = false;
      void reportClashes(parts);
    });
  };
  parts.catalog.changed.on(({ abbreviations }) => abbreviations && schedule());
  parts.configuration.changed.on(schedule);
  schedule();
}
