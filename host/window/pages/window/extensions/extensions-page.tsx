import type { VNode } from "preact";
import type { Overview } from "../../../protocol/window.ts";
import { Tile } from "../../parts/identity.tsx";
import { NavigationItem } from "../navigation.tsx";
import { ActionOrder } from "./action-order.tsx";
import { ExtensionDetails } from "./details.tsx";
import { Gallery } from "./gallery.tsx";

/** No identifier starts with this. */
const ORDER = "~order";

export function ExtensionsPage(props: { overview: Overview; chosen: string }): VNode {
  const { overview, chosen } = props;
  const extensions = overview.extensions.toSorted((left, right) =>
    left.name.localeCompare(right.name),
  );
  const current = extensions.find(({ identifier }) => identifier === chosen);

  function section(title: string, kind: { official: boolean }): VNode | null {
    const entries = extensions.filter(({ official }) => official === kind.official);
    if (entries.length === 0) return null;
    return (
      <>
        <p class="section-title">{title}</p>
        {entries.map((entry) => (
          <NavigationItem
            key={entry.identifier}
            route={`extensions/${entry.identifier}`}
            isCurrent={entry === current}
          >
            <Tile icon={entry.icon} name={entry.name} />
            <span class={`grow truncate ${entry.enabled ? "" : "muted"}`}>{entry.name}</span>
            {!entry.enabled && <span class="badge">Off</span>}
          </NavigationItem>
        ))}
      </>
    );
  }

  return (
    <div class="split">
      <nav class="split-list" aria-label="Extensions">
        <NavigationItem route="extensions" isCurrent={!current && chosen !== ORDER}>
          <tabext-icon name="lucide:circle-plus" /> Add extensions
        </NavigationItem>
        <NavigationItem route={`extensions/${ORDER}`} isCurrent={chosen === ORDER}>
          <tabext-icon name="lucide:arrow-up-down" /> Order of actions
        </NavigationItem>
        {section("Installed", { official: false })}
        {section("Built in", { official: true })}
      </nav>
      <div class="page" key={chosen}>
        <div class="column">
          {current && <ExtensionDetails entry={current} overview={overview} />}
          {!current && (chosen === ORDER ? <ActionOrder /> : <Gallery />)}
        </div>
      </div>
    </div>
  );
}
