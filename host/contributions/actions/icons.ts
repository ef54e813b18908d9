import { readFileSync } from "node:fs";
import { join } from "node:path";
import { splitIconFile, withIconData } from "../../packages/icons.ts";
import type { Package } from "../../packages/package.ts";

const inlined = new WeakMap<Package, Map<string, string | undefined>>();

function inline(named: { modifiers: string; file: string }, folder: string): string | undefined {
  try {
    return withIconData(named, readFileSync(join(folder, named.file)));
  } catch {
    // The package is being replaced. Its title shows instead.
    return undefined;
  }
}

/** An action's icon for a page to draw: a file of the package becomes a `data:` URL. */
export function drawableIcon(icon: string | undefined, owner: Package): string | undefined {
  if (icon === undefined || owner.manifest.actions.showsText) return undefined;
  const named = splitIconFile(icon);
  if (!named) return icon;
  const known = inlined.get(owner) ?? new Map<string, string | undefined>();
  inlined.set(owner, known);
  if (!known.has(icon)) known.set(icon, inline(named, owner.folder));
  return known.get(icon);
}
