import type { ConfigPath } from "@tabext/sdk";
import yaml from "js-yaml";
import { describeRepeatedYamlKey } from "../../../sdk/shared/syntax-faults.ts";
import { refuse } from "../package-error.ts";
import { childOf, type ConfigDocument, type Position } from "./document.ts";

// YAML 1.2, in which `no` and `2026-03-09` are text, and the merge key `<<` that people expect.
const MERGE_KEY = new yaml.Type("tag:yaml.org,2002:merge", {
  kind: "scalar",
  resolve: (text) => text === "<<",
});
const SCHEMA = yaml.CORE_SCHEMA.extend({ implicit: [MERGE_KEY] });

interface ParsedNode {
  line: number;
  start: number;
  end: number;
  value: unknown;
  children: ParsedNode[];
}

/** The node of a key or a list entry, and the node of its value. */
function findMember(node: ParsedNode, step: string | number): (ParsedNode | undefined)[] {
  const { value, children } = node;
  if (Array.isArray(value)) {
    const isComplete = children.length === value.length;
    const item = isComplete
      ? children[Number(step)]
      : children.find((child) => child.value === value[Number(step)]);
    return [item, item];
  }
  const index = children.findIndex(
    (child, at) => child.value === step && children[at + 1]?.value === childOf(value, step),
  );
  return [children[index], children[index + 1]];
}

/** Parses again, noting the place of each collection's members. Most configs never need it. */
function createLocator(text: string): ConfigDocument["locate"] {
  const collections = new Map<unknown, ParsedNode>();
  const open: ParsedNode[] = [];
  let source = text;
  const root = yaml.load(text, {
    schema: SCHEMA,
    listener(event, { line, position, result, input }) {
      source = input;
      if (event === "open") {
        open.push({ line: line + 1, start: position, end: 0, value: undefined, children: [] });
        return;
      }
      const node = open.pop();
      if (!node) return;
      Object.assign(node, { value: result, end: position });
      open.at(-1)?.children.push(node);
      if (typeof result === "object" && !collections.has(result)) collections.set(result, node);
    },
  });

  return (path: ConfigPath) => {
    let position: Position | undefined;
    let value = root;
    for (const step of path) {
      const collection = collections.get(value);
      const [member, content] = collection ? findMember(collection, step) : [];
      if (!member || !content) return position && { line: position.line };
      const written = source.slice(content.start, content.end).trimStart();
      position = { line: member.line, written: /^[\w.+-]+/.exec(written)?.[0] };
      value = childOf(value, step);
    }
    return position;
  };
}

export function parseYaml(text: string): ConfigDocument {
  let locate: ConfigDocument["locate"] | undefined;
  try {
    const value = yaml.load(text, { schema: SCHEMA });
    return { value, locate: (path) => (locate ??= createLocator(text))(path) };
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error;
    const place = error.mark && { line: error.mark.line + 1, column: error.mark.column + 1 };
    if (error.reason === "duplicated mapping key") {
      refuse(describeRepeatedYamlKey(text, place.line, place.column).message, place);
    }
    return refuse(`This is not valid YAML: ${error.reason}.`, place);
  }
}
