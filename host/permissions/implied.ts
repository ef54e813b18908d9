import type { Item } from "@tabext/sdk";
import { isFileUrl } from "../base/urls.ts";
import { templateOf } from "../engine/templates/link.ts";
import { parseTemplate, type Syntax } from "../engine/templates/parse.ts";
import { type KnownMacro, macroTable, needsCode } from "../packages/macro-table.ts";
import type { InstalledPackage, Manifest } from "../packages/package.ts";

function namesIn(syntax: readonly Syntax[]): string[] {
  return syntax.flatMap((node) =>
    node.type === "tag" ? [node.name, ...namesIn(node.argument ?? [])] : [],
  );
}

/** The macros that an item's own templates name. */
function macrosUsedBy(item: Item, macros: ReadonlyMap<string, KnownMacro>): KnownMacro[] {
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

/** It turns up in what people write anyway, as `btw` and `.` do, and `!wx` does not. */
export function isOrdinaryText(abbreviation: string): boolean {
  return /^[\p{L}\p{N}\s]|^.\s*$/u.test(abbreviation);
}

/** Its macros may run on anyone's abbreviations. A `typing` that is only implied covers its own. */
export function mayLearnTyping({ manifest, granted }: InstalledPackage): boolean {
  return manifest.permissions.includes("typing") && granted.includes("typing");
}

/** What a pack's snippets need through the macros of other packages, such as `{clipboard}`. */
function impliedPermissions(manifest: Manifest, installed: readonly InstalledPackage[]): string[] {
  const others = installed.filter((each) => each.manifest.identifier !== manifest.identifier);
  const macros = macroTable([...others.map((each) => each.manifest), manifest]);
  const allowed = others.filter(mayLearnTyping).map((each) => each.manifest.identifier);
  const tellsTyping = (item: Item): boolean =>
    (item.regex || isOrdinaryText(item.abbreviation ?? "")) &&
    macrosUsedBy(item, macros).some(
      (macro) => needsCode(macro) && !allowed.includes(macro.extension),
    );

  const used = manifest.items.flatMap((item) => macrosUsedBy(item, macros));
  const foreign = used.filter(({ extension }) => extension !== manifest.identifier);
  const implied = new Set(foreign.flatMap(({ needs }) => needs));
  if (manifest.items.some(tellsTyping)) implied.add("typing");
  if (manifest.items.some(({ url = "" }) => isFileUrl(url))) implied.add("programs:*");
  return [...implied];
}

/** All that a package asks for: what it declares, and what its templates imply. */
export function permissionsOf(
  manifest: Manifest,
  installed: readonly InstalledPackage[],
): string[] {
  return [...new Set([...manifest.permissions, ...impliedPermissions(manifest, installed)])].sort();
}
