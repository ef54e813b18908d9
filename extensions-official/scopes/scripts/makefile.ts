import type { Include, Runner, Target } from "./target.ts";

const DEFINE = /^\s{0,8}(?:(?:export|override)\s+)*define\s/;
const DIRECTIVE = /^(?:[-s]?include|ifn?eq|ifn?def|else|(?:un)?export|override|vpath)(?:[\s(]|$)/;
const REFERENCE = /\$[({][^(){}]*[)}]/g;
/** What is left of nested calls, where a colon makes no rule. */
const OPEN_CALL = /\$[({].*/;
/** The names before a rule's colon, which is not the one of `:=`, `::=` or `:::=`. */
const RULE = /^([^:=#]+):(?!:{0,2}=)/;

/** Leaves out special targets such as `.PHONY`, patterns, and names that need evaluating. */
const isPlainName = (name: string): boolean => /^[\p{L}\p{N}_][^%$()*\\&]*$/u.test(name);

function ruleNames(line: string): string[] {
  if (line.startsWith("\t") || DIRECTIVE.test(line.trim())) return [];
  const rule = line.replace(REFERENCE, "$").replace(OPEN_CALL, "$");
  return (RULE.exec(rule)?.[1] ?? "").split(/\s+/).filter(isPlainName);
}

/** The targets written in a Makefile. A `## note` beside one, or a comment above, describes it. */
export function makeTargets(text: string): Target[] {
  const targets: Target[][] = [];
  let openDefines = 0;
  let comment: string | undefined;
  for (const line of text.replaceAll("\\\n", " ").split("\n")) {
    if (DEFINE.test(line)) openDefines += 1;
    if (openDefines > 0) {
      if (line.trim().startsWith("endef")) openDefines -= 1;
      continue;
    }
    const description = /##(.+)/.exec(line)?.[1]?.trim() ?? comment;
    targets.push(ruleNames(line).map((name) => ({ name, description })));
    if (!line.startsWith(".PHONY")) comment = /^#+(.*)/.exec(line)?.[1]?.trim();
  }
  return targets.flat();
}

/** The files that a Makefile's `include` lines name, but for those that need evaluating. */
function makeIncludes(text: string): Include[] {
  const lines = text.replaceAll("\\\n", " ").matchAll(/^ *[-s]?include[ \t]([^#\n]*)/gm);
  return [...lines]
    .map(([, names = ""]) => names.replace(/\$\(wildcard ([^$()]*)\)/g, "$1"))
    .flatMap((names) => names.replace(REFERENCE, "$").replace(OPEN_CALL, "$").split(/\s+/))
    .filter((name) => name !== "" && !name.includes("$"))
    .map((name) => ({ paths: [name] }));
}

export const MAKE: Runner = {
  command: "make",
  fileNames: [/^GNUmakefile$/, /^makefile$/, /^Makefile$/i],
  includedNames: [],
  includesFrom: "root",
  targets: makeTargets,
  includes: makeIncludes,
};
