import { Results } from "../../host/engine/popup/results.ts";
import { ItemIndex } from "../../host/engine/search/item-index.ts";
import { advance } from "../../host/engine/search/steps.ts";

/** What the popup lists for a query, once the search has ended. */
export function choicesFor(query, stock, { live = [], ...options } = {}) {
  const defaults = { limit: 200, caseSensitive: false, familiar: new Map() };
  const results = new Results(query, { scopes: [], ...stock }, { ...defaults, ...options });
  advance(results.steps);
  return results.choices(live);
}

/** A source that holds these items. An item with no content inserts its key in capitals. */
export function shelf(items, info = {}, rest = {}) {
  const source = {
    id: "test/items",
    extension: "test",
    title: "Items",
    icon: "lucide:box",
    category: "items",
    order: 1000,
    scopedOnly: false,
    loadsAtStart: true,
    ...info,
  };
  const whole = items.map((item) =>
    (item.template ?? item.url) === undefined ? { text: item.key.toUpperCase(), ...item } : item,
  );
  const index = new ItemIndex().add(whole, source);
  return { info: source, index, state: "ready", asked: "never", optional: false, ...rest };
}
