import type { Include, Runner, Target } from "./target.ts";

const LONG_STRING = /'''[^]*?'''|"""[^]*?"""|```[^]*?```/g;
const SHORT_STRING = /'[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`/g;
/** A name, its parameters, and a colon that is not the one of `:=`. */
const RECIPE = /^@?([A-Za-z_][\w-]*)(?:\s[^:#]*)?:(?!=)/;
const ALIAS = /^alias\s+([\w-]+)\s*:=\s*([\w:-]+)/;
const IMPORT = /^import\??\s*(["'])(.+?)\1/;
const MODULE = /^mod\??\s+([A-Za-z_][\w-]*)\s*(?:(["'])(.+?)\2\s*)?(?:#|$)/;

/** A line that is neither a comment nor an attribute, with what those above it say. */
interface Statement {
  line: string;
  description: string | undefined;
  isPrivate: boolean;
}

function* statementsOf(text: string): Generator<Statement> {
  let description: string | undefined;
  let isPrivate = false;
  for (const line of text.replace(LONG_STRING, "''").replaceAll("\\\n", " ").split("\n")) {
    if (line.startsWith("#")) {
      description = line.startsWith("#!") ? undefined : line.slice(1).trim();
    } else if (line.startsWith("[")) {
      isPrivate ||= /\bprivate\b/.test(line.replace(SHORT_STRING, ""));
      description = /\bdoc(?:\(|:\s*)(["'])(.*?)\1/.exec(line)?.[2] ?? description;
    } else {
      yield { line, description, isPrivate };
      description = undefined;
      isPrivate = false;
    }
  }
}

/** The public recipes and aliases of a Justfile. */
export function justRecipes(text: string): Target[] {
  return [...statementsOf(text)].flatMap(({ line, description, isPrivate }) => {
    const [, alias, original] = ALIAS.exec(line) ?? [];
    const name = alias ?? RECIPE.exec(line.replace(SHORT_STRING, "''"))?.[1];
    if (!name || isPrivate || name.startsWith("_")) return [];
    return { name, description: alias ? `Alias for ${original}` : description };
  });
}

/** Its imports and its public modules. */
function justIncludes(text: string): Include[] {
  return [...statementsOf(text)].flatMap(({ line, isPrivate }): Include[] => {
    const imported = IMPORT.exec(line)?.[2];
    if (imported) return [{ paths: [imported] }];
    const [, name, , path] = MODULE.exec(line) ?? [];
    if (!name || isPrivate || name.startsWith("_")) return [];
    return [{ paths: path ? [path] : [`${name}.just`, name], prefix: `${name}::` }];
  });
}

export const JUST: Runner = {
  command: "just",
  fileNames: [/^\.?justfile$/i],
  includedNames: [/^mod\.just$/, /^\.?justfile$/i],
  includesFrom: "file",
  targets: justRecipes,
  includes: justIncludes,
};
