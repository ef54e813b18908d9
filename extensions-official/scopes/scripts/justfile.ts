import type { Target } from "./target.ts";

const LONG_STRING = /'''[^]*?'''|"""[^]*?"""|```[^]*?```/g;
const SHORT_STRING = /'[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`/g;
/** A name, its parameters, and a colon that is not the one of `:=`. */
const RECIPE = /^@?([A-Za-z_][\w-]*)(?:\s[^:#]*)?:(?!=)/;
const ALIAS = /^alias\s+([\w-]+)\s*:=\s*([\w:-]+)/;

/** The public recipes and aliases of a Justfile. */
export function justRecipes(text: string): Target[] {
  const targets: Target[] = [];
  let description: string | undefined;
  let isPrivate = false;
  for (const line of text.replace(LONG_STRING, "''").replaceAll("\\\n", " ").split("\n")) {
    if (line.startsWith("#")) {
      description = line.startsWith("#!") ? undefined : line.slice(1).trim();
    } else if (line.startsWith("[")) {
      isPrivate ||= /\bprivate\b/.test(line.replace(SHORT_STRING, ""));
      description = /\bdoc(?:\(|:\s*)(["'])(.*?)\1/.exec(line)?.[2] ?? description;
    } else {
      const [, alias, original] = ALIAS.exec(line) ?? [];
      const name = alias ?? RECIPE.exec(line.replace(SHORT_STRING, "''"))?.[1];
      if (name && !isPrivate && !name.startsWith("_")) {
        targets.push({ name, description: alias ? `Alias for ${original}` : description });
      }
      description = undefined;
      isPrivate = false;
    }
  }
  return targets;
}
