import { findOp, isKnownKey } from "./compose.ts";
import type { Library } from "./library.ts";
import { parseDirective, type Segment } from "./parse.ts";

const LONGEST_NAME = 200;

function wordsOf(segment: Segment, library: Library): string[] {
  if (segment.type === "unknown") return [];
  const namespace = segment.type === "namespace" ? segment.namespace : undefined;
  const known = segment.items.flatMap((item) => {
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
