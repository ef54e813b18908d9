import type { ListedMacro, MacroDeclaration, Problem } from "@tabext/sdk";
import type { Manifest } from "./package.ts";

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
      const reach = needsCode(macro) ? permissions : [];
      // A permission that hangs on an option means nothing in another package.
      const isPortable = reach.every((each) => !/\$option\.| when |\$DATA|\$PACKAGE/.test(each));
      const needs = macro.needs ?? (isPortable ? reach : [`extension:${identifier}`]);
      const preview = macro.preview ?? reach.length === 0;
      table.set(macro.name, { ...macro, extension: identifier, needs, preview });
    }
  }
  return table;
}

/** A warning for each of a package's macros whose name another package holds. */
export function takenMacroNames(
  manifest: Manifest,
  table: ReadonlyMap<string, KnownMacro>,
): Problem[] {
  return manifest.macros.flatMap(({ name }): Problem[] => {
    const holder = table.get(name)?.extension;
    if (holder === manifest.identifier) return [];
    const message = `Its macro {${name}} is not used, since ${holder} has one of that name.`;
    return [{ severity: "warning", message }];
  });
}

/** The host itself serves a fixed value, the caret and an included snippet. */
export function needsCode({ value, role }: MacroDeclaration): boolean {
  return value === undefined && role !== "caret" && role !== "include";
}
