import * as v from "valibot";
import { TextExpander, type TextParts } from "../contributions/macros/expand-text.ts";
import { Expansion } from "../contributions/macros/expansion.ts";
import { looseTemplate } from "../contributions/macros/library.ts";
import type { Usage } from "../contributions/usage.ts";
import { requirePermission } from "../permissions/require.ts";
import type { ServiceTable } from "./table.ts";

export function addMacroServices(table: ServiceTable, parts: TextParts & { usage: Usage }): void {
  table.add("macros.list", v.undefined(), () => [...parts.library.macros.values()]);

  table.add(
    "macros.preview",
    v.object({ template: v.string() }),
    async ({ template }, { extension }) => {
      const candidate = looseTemplate(template, extension.identifier);
      const expansion = new Expansion(parts, candidate, {
        frontend: extension.frontend(),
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
      await parts.catalog.loadFor(extension);
      const frontend = extension.frontend();
      const app = frontend.app?.();
      const expander = new TextExpander(parts, { frontend, app });
      const expanded = await expander.text(text);
      extension.findEffects()?.countIfPasted?.(expanded.text, () => {
        for (const use of expander.uses) parts.usage.record(use, app);
      });
      return expanded;
    },
  );
}
