import { messageOf, TabextError, type Resolution } from "@tabext/sdk";
import type { Library, Namespace, Variables } from "./library.ts";
import { type DirectiveItem, parseDirective, type Segment, setsVariable } from "./parse.ts";
import { renderTemplate } from "./template.ts";

export const MAX_DIRECTIVE_LENGTH = 1000;

/** A segment with no namespace prints these first, and the rest by name. */
const PRINT_ORDER = [
  "length_instruction",
  "emoji_instruction",
  "tone_instruction",
  "format_instruction",
  "detail_instruction",
];

const LONGEST_NAME = 200;

/** A namespace's own op hides the global op of that name. */
export function findOp(
  name: string,
  namespace: Namespace | undefined,
  library: Library,
): Variables | undefined {
  const hasPrefix = namespace && name.startsWith(`${namespace.name}.`);
  const bare = hasPrefix ? name.slice(namespace.name.length + 1) : name;
  return namespace?.ops.get(bare) ?? library.globalOps.get(bare);
}

function isKnownKey(key: string, namespace: Namespace | undefined, library: Library): boolean {
  const isOwn = namespace !== undefined && setsVariable(namespace.ops, key);
  return isOwn || setsVariable(library.globalOps, key);
}

function resolveVariables(
  items: readonly DirectiveItem[],
  namespace: Namespace | undefined,
  library: Library,
): { variables: Variables; warnings: string[] } {
  const fromOps = [library.globalOps.get("base"), namespace?.ops.get("base")];
  const pairs = new Map<string, string>();
  const warnings: string[] = [];
  const place = namespace ? ` in "${namespace.name}"` : "";
  for (const item of items) {
    if ("op" in item) {
      const op = findOp(item.op, namespace, library);
      fromOps.push(op);
      if (!op) warnings.push(`Unknown op "${item.op}"${place}.`);
    } else {
      pairs.set(item.key, item.value);
      if (!isKnownKey(item.key, namespace, library)) {
        warnings.push(`Unknown key "${item.key}"${place}.`);
      }
    }
  }
  // A typed value wins over every op, wherever it stands.
  const layers = [...fromOps, pairs];
  return { variables: new Map(layers.flatMap((layer) => [...(layer ?? [])])), warnings };
}

function printVariables(variables: Variables): string {
  const others = [...variables.keys()].filter((name) => !PRINT_ORDER.includes(name)).sort();
  const values = [...PRINT_ORDER, ...others].map((name) => variables.get(name));
  return values.filter(Boolean).join("\n");
}

function render(namespace: Namespace | undefined, variables: Variables): string {
  if (!namespace) return printVariables(variables);
  try {
    return renderTemplate(namespace.template, variables);
  } catch (error) {
    const message = `The template of "${namespace.name}" in snippets.toml failed: `;
    throw new TabextError("invalid", message + messageOf(error));
  }
}

/** A directive's wording. It has no text when no segment is known, and so stays as typed. */
export function compose(token: string, library: Library): Resolution & { warnings: string[] } {
  if (token.length > MAX_DIRECTIVE_LENGTH) {
    return { warnings: ["A directive of more than 1,000 characters stays as it is."] };
  }
  const texts: string[] = [];
  const warnings: string[] = [];
  for (const segment of parseDirective(token, library)) {
    if (segment.type === "unknown") {
      warnings.push(`Unknown namespace "${segment.head}".`);
      continue;
    }
    const resolved = resolveVariables(segment.items, segment.namespace, library);
    warnings.push(...resolved.warnings);
    texts.push(render(segment.namespace, resolved.variables));
  }
  return { text: texts.length > 0 ? texts.join("\n\n") : undefined, warnings };
}

function wordsOf(segment: Segment, library: Library): string[] {
  if (segment.type === "unknown") return [];
  const { namespace, items } = segment;
  const known = items.flatMap((item) => {
    if ("op" in item) return findOp(item.op, namespace, library) ? [item.op] : [];
    return isKnownKey(item.key, namespace, library) ? [`${item.key}=…`] : [];
  });
  return namespace ? [namespace.name, ...known] : known;
}

/** A directive's name in the statistics. It has only the library's own words, since it is stored. */
export function countedName(token: string, library: Library): string {
  const segments = parseDirective(token, library).map((each) => wordsOf(each, library).join(","));
  return segments.filter(Boolean).join(";").slice(0, LONGEST_NAME);
}
