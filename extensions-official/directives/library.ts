import type { Problem } from "@tabext/sdk";
import { parse, TomlError } from "smol-toml";
import * as v from "valibot";

/** The variables that an op sets. */
export type Variables = ReadonlyMap<string, string>;
export type Ops = ReadonlyMap<string, Variables>;

/** One `[[snippet]]`. */
export interface Namespace {
  name: string;
  template: string;
  description: string;
  tags: readonly string[];
  ops: Ops;
}

/** A `snippets.toml`. Names are in maps, so that `constructor` is as unknown as any other. */
export interface Library {
  namespaces: ReadonlyMap<string, Namespace>;
  globalOps: Ops;
}

const text = v.string("must be a string in quotes");
const name = v.pipe(text, v.nonEmpty("must not be empty"));

const isTable = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** A TOML table as a map. `v.record` would drop a name such as `constructor`. */
function table<Value>(
  value: v.GenericSchema<unknown, Value>,
): v.GenericSchema<unknown, Map<string, Value>> {
  return v.pipe(
    v.custom<object>(isTable, "must be a table"),
    v.transform((entries) => new Map<string, unknown>(Object.entries(entries))),
    v.map(v.string(), value),
  );
}

const ops = v.optional(table(table(text)), {});
const missingOrNoTable = (issue: v.ObjectIssue): string =>
  issue.input === undefined ? "is missing" : "must be a table";

const SNIPPET = v.object(
  {
    id: name,
    namespace: name,
    template: text,
    description: v.optional(text, ""),
    tags: v.optional(v.array(text, "must be a list of strings"), []),
    ops,
  },
  missingOrNoTable,
);

const FILE = v.object({
  global: v.optional(v.object({ ops }, missingOrNoTable), {}),
  snippet: v.optional(v.array(SNIPPET, "must be written [[snippet]]"), []),
});

/** The parser keeps no places, so this follows a value's path through the lines. */
function findLine(source: string, path: readonly unknown[]): number {
  const lines = source.split("\n");
  let found = 0;
  const advance = (from: number, matches: (line: string) => boolean): void => {
    const index = lines.findIndex((line, at) => at >= from && matches(line));
    if (index >= 0) found = index;
  };
  for (const step of path) {
    if (typeof step === "number") {
      if (step !== path[1]) break;
      const starts = lines.flatMap((line, at) => (/^\s*\[\[\s*snippet\b/.test(line) ? [at] : []));
      found = starts[step] ?? found;
    } else {
      advance(found, (line) => namesOn(line).includes(String(step)));
    }
  }
  return found + 1;
}

/** The keys of a `[table.header]` or of a `key = value` line. */
function namesOn(line: string): string[] {
  const keys = /^\s*(?:\[+([^\]]*)\]|([^=#]*)=)/.exec(line);
  return (keys?.[1] ?? keys?.[2] ?? "").split(/[\s."']+/);
}

function schemaProblem(source: string, issue: v.BaseIssue<unknown>): Problem {
  const path = (issue.path ?? []).map((step) => step.key);
  const place = path.filter((step) => typeof step === "string").join(".");
  const line = findLine(source, issue.input === undefined ? path.slice(0, -1) : path);
  return { severity: "error", message: `${place} ${issue.message}.`, line };
}

/** Reads psh's `snippets.toml`. As in psh, one fault rejects the whole file. */
export function parseLibrary(source: string): { library: Library } | { problem: Problem } {
  let document: unknown;
  try {
    document = parse(source);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const [message = ""] = error.message.split("\n");
    return { problem: { severity: "error", message, line: error.line, column: error.column } };
  }
  const result = v.safeParse(FILE, document, { abortEarly: true });
  if (!result.success) return { problem: schemaProblem(source, result.issues[0]) };

  const namespaces = new Map<string, Namespace>();
  for (const { namespace, template, description, tags, ops } of result.output.snippet) {
    namespaces.set(namespace, { name: namespace, template, description, tags, ops });
  }
  return { library: { namespaces, globalOps: result.output.global.ops } };
}
