import * as v from "valibot";
import type { Host } from "../app/host.ts";
import { TextExpander } from "../contributions/macros/expand-text.ts";
import { Expansion } from "../contributions/macros/expansion.ts";
import { looseTemplate } from "../contributions/macros/library.ts";
import type { ServiceTable } from "../extensions/frontend.ts";
import { requirePermission } from "../permissions/require.ts";

export function addMacroServices(table: ServiceTable, host: Host): void {
  table.add("macros.list", v.undefined(), () => [...host.macros.values()]);

  table.add(
    "macros.preview",
    v.object({ template: v.string() }),
    async ({ template }, { extension }) => {
      const candidate = looseTemplate(template, extension.identifier);
      const expansion = new Expansion(host, candidate, {
        surface: extension.surface(),
        app: undefined,
      });
      return (await expansion.preview()).text;
    },
  );

  table.add(
    "macros.expandText",
    v.object({ text: v.string() }),
    async ({ text }, { extension }) => {
      requirePermission(extension, "library");
      requirePermission(extension, "macros");
      await host.loadItemsFor(extension.identifier);
      const surface = extension.surface();
      const expander = new TextExpander(host, { surface, app: surface.app?.() });
      const expanded = await expander.text(text);
      extension.findEffects()?.countIfPasted?.({ text: expanded.text, uses: expander.uses });
      return expanded;
    },
  );
}
