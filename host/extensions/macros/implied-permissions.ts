import type { Item } from "@tabext/sdk";
import { templateOf } from "../../engine/templates/link.ts";
import { parseTemplate, type Syntax } from "../../engine/templates/parse.ts";
import type { Manifest } from "../../packages/manifest.ts";
import { type KnownMacro, macroTable } from "./macro-table.ts";

function namesIn(syntax: readonly Syntax[]): string[] {
  return syntax.flatMap((node) =>
    node.type === "tag" ? [node.name, ...namesIn(node.argument ?? [])] : [],
  );
}

/** The macros that an item's own templates name. */
export function macrosUsedBy(item: Item, macros: ReadonlyMap<string, KnownMacro>): KnownMacro[] {
  const template = templateOf(item);
  if (template === undefined) return [];
  const vocabulary = { isMacro: (name: string) => macros.has(name), isReference: () => false };
  try {
    const names = [template, item.html ?? ""].flatMap((each) =>
      namesIn(parseTemplate(each, vocabulary)),
    );
    return names.flatMap((name) => macros.get(name) ?? []);
  } catch {
    // A template that is nested too deeply never runs.
    return [];
  }
}

/** What a pack's snippets need through the macros of other packages, such as `{clipboard}`. */
export function impliedPermissions(manifest: Manifest, all: readonly Manifest[]): string[] {
  const others = all.filter(({ identifier }) => identifier !== manifest.identifier);
  const macros = macroTable([...others, manifest]);
  const used = manifest.items.flatMap((item) => macrosUsedBy(item, macros));
  const foreign = used.filter(({ extension }) => extension !== manifest.identifier);
  return [...new Set(foreign.flatMap(({ needs }) => needs))].sort();
}
