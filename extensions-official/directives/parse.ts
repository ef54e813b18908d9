import type { Library, Namespace, Ops } from "./library.ts";

/** `blt` names an op, and `lang=go` sets a variable. */
export type DirectiveItem = { op: string } | { key: string; value: string };

/** One stretch between semicolons. */
export type Segment =
  | { type: "namespace"; namespace: Namespace; items: DirectiveItem[] }
  | { type: "global"; namespace?: undefined; items: DirectiveItem[] }
  | { type: "unknown"; head: string };

function parseItems(texts: readonly string[]): DirectiveItem[] {
  return texts.flatMap((text): DirectiveItem[] => {
    const equals = text.indexOf("=");
    if (text === "" || equals === 0) return [];
    return [
      equals < 0 ? { op: text } : { key: text.slice(0, equals), value: text.slice(equals + 1) },
    ];
  });
}

export function setsVariable(ops: Ops, key: string): boolean {
  return [...ops.values()].some((variables) => variables.has(key));
}

/** The namespace that a head is, else the longest that it starts with before a dot. */
function findNamespace(head: string, { namespaces }: Library): Namespace | undefined {
  let found = namespaces.get(head);
  for (let end = head.lastIndexOf("."); !found && end > 0; end = head.lastIndexOf(".", end - 1)) {
    found = namespaces.get(head.slice(0, end));
  }
  return found;
}

function parseSegment(head: string, rest: readonly string[], library: Library): Segment {
  const namespace = findNamespace(head, library);
  if (namespace) {
    const afterDot = head.slice(namespace.name.length + 1);
    return { type: "namespace", namespace, items: parseItems([afterDot, ...rest]) };
  }
  const [first] = parseItems([head]);
  const { globalOps } = library;
  const isGlobal =
    first && ("op" in first ? globalOps.has(first.op) : setsVariable(globalOps, first.key));
  return isGlobal
    ? { type: "global", items: parseItems([head, ...rest]) }
    : { type: "unknown", head };
}

/** Reads a directive without its trigger, such as `sum,blt;cr,lang=go`. */
export function parseDirective(token: string, library: Library): Segment[] {
  return token.split(";").flatMap((text) => {
    const [head, ...rest] = text.split(",");
    return head ? [parseSegment(head, rest, library)] : [];
  });
}
