import type { Item } from "@tabext/sdk";
import { countedName, findOp, MAX_DIRECTIVE_LENGTH } from "./compose.ts";
import { describeOp, directiveItem, documentation, keysOf, opsWithoutBase } from "./items.ts";
import type { Library, Namespace } from "./library.ts";
import { parseDirective } from "./parse.ts";

const MAX_SUGGESTIONS = 50;

/** What could be typed next, and what it does. */
type Completion = { word: string; label: string; kind: string };

function itemCompletions(namespace: Namespace | undefined, library: Library): Completion[] {
  const ops = new Map(namespace?.ops);
  for (const [name, variables] of library.globalOps) {
    const hasEffect =
      !namespace || [...variables.keys()].some((key) => namespace.template.includes(key));
    if (hasEffect && !ops.has(name)) ops.set(name, variables);
  }
  return [
    ...opsWithoutBase(ops).map(([word, op]) => ({ word, label: describeOp(op), kind: "op" })),
    ...(namespace ? keysOf(namespace) : []).map(([key, value]) => ({
      word: `${key}=`,
      label: value ? `Default: ${value}` : "Not set by default",
      kind: "key",
    })),
  ];
}

/** Ops and keys after a comma, and namespaces after a semicolon. */
function completionsAfter(typed: string, library: Library): Completion[] {
  if (typed.endsWith(";")) {
    return [...library.namespaces.values()].map(({ name, description }) => {
      return { word: name, label: description, kind: "directive" };
    });
  }
  const segmentText = typed.slice(typed.lastIndexOf(";") + 1);
  const [segment] = parseDirective(segmentText, library);
  if (!segment || segment.type === "unknown") return [];
  const used = new Set(segment.items.map((item) => ("op" in item ? item.op : `${item.key}=`)));
  return itemCompletions(segment.namespace, library).filter(({ word }) => !used.has(word));
}

/** The popup's rows for a query: the directive's preview, and ways to go on. */
export function suggest(query: string, library: Library): Item[] {
  // A bare name is already among the library's items.
  const isListed = library.namespaces.has(query) || library.globalOps.has(query);
  if (isListed || query.length > MAX_DIRECTIVE_LENGTH || /\s/.test(query)) return [];
  const known = parseDirective(query, library).filter((segment) => segment.type !== "unknown");
  if (known.length === 0) return [];

  const namespaces = known.flatMap(({ namespace }) => namespace ?? []);
  const current = namespaces.at(-1);
  const lastSeparator = Math.max(query.lastIndexOf(","), query.lastIndexOf(";"));
  const typed = query.slice(0, lastSeparator + 1);
  const partial = query.slice(lastSeparator + 1);

  const preview = directiveItem(query, library, {
    label: namespaces.map(({ name, description }) => description || name).join(" + ") || "Ops",
    details: current && documentation(current, library),
    countedAs: countedName(query, library),
  });
  // `d.log` is more likely the start of a snippet's key than `d` with an op that does not exist.
  if (typed === "" && preview.warnings?.length) return [];

  const suggestions = completionsAfter(typed, library)
    .filter(({ word }) => word.startsWith(partial) && word !== partial)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ word, ...about }) =>
      directiveItem(typed + word, library, { ...about, continues: true }),
    );

  // Tab on a half-typed word completes it, instead of inserting a directive that ignores it.
  const isWhole =
    partial === "" || library.namespaces.has(partial) || findOp(partial, current, library);
  return isWhole ? [preview, ...suggestions] : [...suggestions, preview];
}
