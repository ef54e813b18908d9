import type { ActionSet } from "../action.ts";
import { findFile } from "../files/paths.ts";
import type { PackageFiles } from "../package.ts";
import { MAX_ICON_BYTES, splitIconFile, withIconData } from "../popclip/icon.ts";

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
