import { ICON_KEYS } from "../../../sdk/popclip/format/keys.ts";
import type { PackageFiles } from "../../../signing/files.ts";
import { findFile } from "../files/paths.ts";
import type { Fields } from "./fields.ts";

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
export function withIconData(
  named: { modifiers: string; file: string },
  content: Uint8Array,
): string {
  const type = /\.svg$/i.test(named.file) ? "image/svg+xml" : "image/png";
  return `${named.modifiers}data:${type};base64,${Buffer.from(content).toString("base64")}`;
}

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
