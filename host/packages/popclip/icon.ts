import { ICON_KEYS } from "../../../sdk/popclip/format/keys.ts";
import type { PackageFiles } from "../../../signing/files.ts";
import { findFile } from "../files/paths.ts";
import { MAX_ICON_BYTES, splitIconFile } from "../icons.ts";
import type { Fields } from "./fields.ts";

function spellModifier(key: string, value: unknown): string[] {
  const name = key.replace(" ", "-");
  if (typeof value === "boolean") return [value ? name : `${name}=0`];
  const isNumber = typeof value === "number" || (typeof value === "string" && value !== "");
  return isNumber && Number.isFinite(Number(value)) ? [`${name}=${Number(value)}`] : [];
}

/** An action's icon as one specifier, with the modifiers that stand beside it as keys. */
export function readIcon(fields: Fields, files: PackageFiles): string | undefined {
  const icon = fields.text("icon");
  if (!icon) return undefined;
  const [options] = fields.children("icon options");
  const modifiers = ICON_KEYS.flatMap((key) =>
    spellModifier(key, fields.get(key) ?? options?.get(key)),
  );
  const named = splitIconFile(icon);
  if (!named) return [...modifiers, icon].join(" ");

  const file = findFile(files, named.file);
  if (file && (files.get(file)?.content.length ?? 0) <= MAX_ICON_BYTES) {
    return [...modifiers, `${named.modifiers}file:${file}`].join(" ");
  }
  const cause = file ? "is larger than 1 MB" : "is not in the package";
  fields.warn("icon", `The icon "${named.file}" ${cause}, so the title shows instead.`);
  return undefined;
}
