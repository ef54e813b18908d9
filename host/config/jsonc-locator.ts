import type { ConfigPath } from "@tabext/sdk";
import { createScanner } from "jsonc-parser";
import { endOfCollection } from "./json-limits.ts";

interface Child {
  /** Missing in a list. */
  name: string | undefined;
  offset: number;
}

const isOpening = (sign: string | undefined): boolean => sign === "{" || sign === "[";

/** Reads one level, and skips all below it: a tree of a large file would take ten times as long. */
function childrenAt(text: string, start: number): Child[] {
  if (!isOpening(text[start])) return [];
  const scanner = createScanner(text, true);
  const next = (): number => (scanner.scan(), scanner.getTokenOffset());
  const children: Child[] = [];
  scanner.setPosition(start + 1);
  for (let offset = next(); !"]}".includes(text.charAt(offset)); offset = next()) {
    if (text[offset] === ",") continue;
    const name = text[start] === "{" ? scanner.getTokenValue() : undefined;
    if (name !== undefined) [, offset] = [next(), next()];
    children.push({ name, offset });
    if (isOpening(text[offset])) scanner.setPosition(endOfCollection(text, offset) + 1);
  }
  return children;
}

function childFor(children: readonly Child[], step: string | number): Child | undefined {
  if (typeof step === "number") return children[0]?.name === undefined ? children[step] : undefined;
  return (
    children.findLast(({ name }) => name === step) ??
    children.findLast(({ name }) => name?.toLowerCase() === step.toLowerCase())
  );
}

/** Makes the function that finds where a value starts in valid JSON, or else its nearest parent. */
export function offsetsIn(text: string): (path: ConfigPath) => number {
  const scanner = createScanner(text, true);
  scanner.scan();
  const root = scanner.getTokenOffset();
  const levels = new Map<number, Child[]>();
  return (path) => {
    let offset = root;
    for (const step of path) {
      const children = levels.get(offset) ?? childrenAt(text, offset);
      levels.set(offset, children);
      const child = childFor(children, step);
      if (child === undefined) break;
      ({ offset } = child);
    }
    return offset;
  };
}
