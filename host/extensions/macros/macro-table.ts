import type { ListedMacro } from "@tabext/sdk";
import type { Manifest } from "../../packages/manifest.ts";

/** A macro with its defaults filled in. */
export interface KnownMacro extends ListedMacro {
  needs: readonly string[];
  preview: boolean;
}

/** Every macro by name. The first package to declare a name keeps it, so none can take over `date`. */
export function macroTable(manifests: readonly Manifest[]): Map<string, KnownMacro> {
  const table = new Map<string, KnownMacro>();
  for (const { identifier, macros, permissions } of manifests) {
    for (const macro of macros) {
      if (table.has(macro.name)) continue;
      const needsCode =
        macro.value === undefined && macro.role !== "caret" && macro.role !== "include";
      const reach = needsCode ? permissions : [];
      // A permission that hangs on an option means nothing in another package.
      const isPortable = reach.every((each) => !/\$option\.| when |\$DATA|\$PACKAGE/.test(each));
      const needs = macro.needs ?? (isPortable ? reach : [`extension:${identifier}`]);
      const preview = macro.preview ?? reach.length === 0;
      table.set(macro.name, { ...macro, extension: identifier, needs, preview });
    }
  }
  return table;
}
