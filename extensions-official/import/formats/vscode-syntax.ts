import { Untranslatable } from "../template/pieces.ts";

const MAX_NESTING = 32;

/** A tab stop, whose name is a number, or a variable. */
export interface Marker {
  name: string;
  /** What follows the colon. */
  children: Node[];
  choices?: string[];
}

export type Node = string | Marker;

const TOKEN =
  /\\(?<escaped>[$}\\])|\$(?<bare>\d+|[A-Za-z_]\w*)|\$\{(?<name>\d+|[A-Za-z_]\w*)(?<opens>[}:/]|\|(?<choices>(?:\\.|[^|\\])*)\|\})|\}|[^\\$}]+|./gs;

function splitChoices(list: string): string[] {
  const choices = list.match(/(?:\\.|[^,\\])+/gs) ?? [];
  return choices.map((choice) => choice.replace(/\\([$}\\,|])/g, "$1"));
}

/** Reads the body of a VS Code snippet. As there, what does not parse is text. */
export function parseBody(body: string): Node[] {
  const root: Marker = { name: "", children: [] };
  const open: Marker[] = [];
  const add = (...nodes: Node[]): number => (open.at(-1) ?? root).children.push(...nodes);

  for (const { 0: token, groups = {} } of body.matchAll(TOKEN)) {
    const { escaped, bare, name = bare, opens, choices } = groups;
    if (name === undefined) {
      const closed = token === "}" ? open.pop() : undefined;
      add(closed ?? escaped ?? token);
    } else if (opens === "/") {
      throw new Untranslatable(`It transforms \${${name}} with a regular expression.`);
    } else if (opens !== ":") {
      add({ name, children: [], ...(choices && { choices: splitChoices(choices) }) });
    } else if (open.push({ name, children: [] }) > MAX_NESTING) {
      throw new Untranslatable(`Its placeholders are nested more than ${MAX_NESTING} deep.`);
    }
  }
  return [...root.children, ...open.flatMap(({ name, children }) => [`\${${name}:`, ...children])];
}

/** Every marker, outer ones first. */
export function markersIn(nodes: readonly Node[]): Marker[] {
  return nodes.flatMap((node) =>
    typeof node === "string" ? [] : [node, ...markersIn(node.children)],
  );
}
