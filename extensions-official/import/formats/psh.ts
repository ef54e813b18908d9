import { parse, stringify, TomlError } from "smol-toml";
import * as v from "valibot";
import { BadFile } from "../reading/file.ts";

const Name = v.pipe(v.string(), v.nonEmpty());
const Ops = v.record(v.string(), v.record(v.string(), v.string()));

const Content = v.object({
  global: v.optional(v.object({ ops: v.optional(Ops, {}) }), {}),
  snippet: v.optional(
    v.array(
      v.looseObject({
        id: Name,
        namespace: Name,
        template: v.string(),
        description: v.optional(v.string()),
        tags: v.optional(v.array(v.string())),
        ops: v.optional(Ops),
      }),
    ),
    [],
  ),
});

/** A `snippets.toml`. Its namespaces stay directives, so that their ops keep working. */
export interface DirectiveFile extends v.InferOutput<typeof Content> {
  text: string;
}

function loadToml(text: string): Record<string, unknown> {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new BadFile(`${error.message.split("\n")[0]}.`, error.line);
  }
}

export function parseDirectives(text: string): DirectiveFile {
  const document = loadToml(text);
  const isOtherToml =
    Object.keys(document).length > 0 && !document["snippet"] && !document["global"];
  if (isOtherToml) throw new BadFile("It has no [[snippet]], so it is no psh file.");
  return { ...v.parse(Content, document), text };
}

export interface Merge {
  /** The current file itself, when nothing is missing from it. */
  merged: DirectiveFile;
  added: string[];
  same: string[];
  /** Namespaces and ops that are there already, with another wording. */
  clashing: string[];
}

/** Appends what is missing, which leaves the comments and layout of the user's file alone. */
export function mergeDirectives(
  current: DirectiveFile | undefined,
  incoming: DirectiveFile,
): Merge {
  const byName = (file?: DirectiveFile): Map<string, unknown> =>
    new Map(file?.snippet.map((snippet) => [snippet.namespace, snippet]));
  const [ownSnippets, newSnippets] = [byName(current), byName(incoming)];
  if (!current) return { merged: incoming, added: [...newSnippets.keys()], same: [], clashing: [] };

  const ownOps = new Map(Object.entries(current.global.ops));
  const differs = (own: unknown, other: unknown): boolean =>
    own !== undefined && JSON.stringify(own) !== JSON.stringify(other);
  const names = [...newSnippets.keys()];
  const ops = Object.entries(incoming.global.ops);
  const added = names.filter((name) => !ownSnippets.has(name));
  const clashing = names.filter((name) => differs(ownSnippets.get(name), newSnippets.get(name)));
  const same = names.filter((name) => ownSnippets.has(name) && !clashing.includes(name));
  const clashingOps = ops.filter(([name, op]) => differs(ownOps.get(name), op));

  const tables = [
    ...ops
      .filter(([name]) => !ownOps.has(name))
      .map(([name, op]) => ({ global: { ops: { [name]: op } } })),
    ...added.map((name) => ({ snippet: [newSnippets.get(name)] })),
  ];
  const text = [current.text, ...tables.map((table) => stringify(table))].join("\n");
  return {
    merged: tables.length > 0 ? parseDirectives(text) : current,
    added,
    same,
    clashing: [...clashing, ...clashingOps.map(([name]) => `op ${name}`)],
  };
}
