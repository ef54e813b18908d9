import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ActionSet } from "./action.ts";
import { findFile } from "./files/paths.ts";
import type { Package, PackageFiles } from "./package.ts";

export const MAX_ICON_BYTES = 1024 * 1024;

/** Splits a specifier that names a file into its modifiers and that file. */
export function splitIconFile(icon: string): { modifiers: string; file: string } | undefined {
  if (!/\.(png|svg)$/i.test(icon) || /(^|\s)(data|svg|iconify|symbol|text):/.test(icon)) {
    return undefined;
  }
  const [, modifiers = "", file = icon] = /^(.*\s)?file:(.*)$/s.exec(icon) ?? [];
  return { modifiers, file };
}

/** The specifier with its file's content in place of its name. */
function withIconData(named: { modifiers: string; file: string }, content: Uint8Array): string {
  const type = /\.svg$/i.test(named.file) ? "image/svg+xml" : "image/png";
  return `${named.modifiers}data:${type};base64,${Buffer.from(content).toString("base64")}`;
}

/** The config's icon, else the first action's. A file that it names is surely in the package. */
export function packageIcon(
  icon: unknown,
  actions: ActionSet,
  files: PackageFiles,
): string | undefined {
  if (typeof icon !== "string") return actions.list[0]?.icon;
  const named = splitIconFile(icon);
  if (!named) return icon;
  const file = findFile(files, named.file) ?? "";
  const size = files.get(file)?.content.length ?? Infinity;
  return size <= MAX_ICON_BYTES ? `${named.modifiers}file:${file}` : undefined;
}

/** For a package that is not unpacked yet: an icon that is a file becomes a `data:` URL. */
export function inlineIcon(icon: string | undefined, files: PackageFiles): string | undefined {
  const named = icon === undefined ? undefined : splitIconFile(icon);
  const content = named && files.get(named.file)?.content;
  return named && content ? withIconData(named, content) : icon;
}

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
