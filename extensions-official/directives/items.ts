import { messageOf, type Item } from "@tabext/sdk";
import { compose } from "./compose.ts";
import type { Library, Namespace, Ops, Variables } from "./library.ts";

/** Ranks a directive after the snippets that match as well. */
const PRIORITY = -1;

/** The kinds are the grammar's terms, which mean nothing to someone who has not read it. */
const BADGES: Record<string, string> = {
  directive: "AI prompt",
  op: "prompt style",
  key: "prompt setting",
};

/** A directive as an item. One that cannot be rendered only says why, and inserts nothing. */
export function directiveItem(key: string, library: Library, about: Partial<Item>): Item {
  const { kind = "directive" } = about;
  const item = { key, kind, badge: BADGES[kind], priority: PRIORITY, ...about };
  try {
    const { text = "", warnings } = compose(key, library);
    return { ...item, text, warnings };
  } catch (error) {
    return { ...item, text: "", warnings: [messageOf(error)], continues: true };
  }
}

export const describeOp = (variables: Variables): string =>
  [...variables.values()].filter(Boolean).join(" ");

export function opsWithoutBase(ops: Ops): [string, Variables][] {
  return [...ops].filter(([name]) => name !== "base");
}

/** The variables that a namespace gives defaults for, which a `key=value` can change. */
export function keysOf(namespace: Namespace): [string, string][] {
  return [...(namespace.ops.get("base") ?? [])];
}

/** The side panel's documentation. */
export function documentation(namespace: Namespace, library: Library): string {
  const ownOps = opsWithoutBase(namespace.ops);
  const sharedOps = opsWithoutBase(library.globalOps).filter(([name]) => !namespace.ops.has(name));
  const sections: [string, string[]][] = [
    ["Ops", ownOps.map(([name, variables]) => `${name}: ${describeOp(variables)}`)],
    ["Global ops", [sharedOps.map(([name]) => name).join(", ")]],
    ["Keys", keysOf(namespace).map(([key, value]) => `${key}=${value}`)],
    ["Tags", [namespace.tags.join(", ")]],
  ];
  return sections
    .filter(([, lines]) => lines.some(Boolean))
    .map(([title, lines]) => [title, ...lines].join("\n"))
    .join("\n\n");
}

/** Every namespace and global op, for search and the palette. */
export function libraryItems(library: Library): Item[] {
  const namespaces = [...library.namespaces.values()].map((namespace) =>
    directiveItem(namespace.name, library, {
      label: namespace.description || undefined,
      keywords: [...namespace.tags, ...opsWithoutBase(namespace.ops).map(([name]) => name)],
      details: documentation(namespace, library),
    }),
  );
  const ops = opsWithoutBase(library.globalOps)
    .filter(([name]) => !library.namespaces.has(name))
    .map(([name, variables]) =>
      directiveItem(name, library, {
        kind: "op",
        label: describeOp(variables),
        details: [
          `Use it alone, or after a namespace and a comma. It sets:`,
          ...[...variables].map(([key, value]) => `${key}=${value}`),
        ].join("\n"),
      }),
    );
  return [...namespaces, ...ops];
}
