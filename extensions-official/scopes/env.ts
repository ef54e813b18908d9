import type { Listing } from "./listing.ts";
import { readSmallFile, rootNames, watchRoot } from "./project-files.ts";

const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=\s*(.*)$/s;
const QUOTED_ON_ONE_LINE = /^(?:"(?:\\.|[^"\\])*"|'[^']*'|`[^`]*`)\s*(?:#.*)?$/s;

/** `.env`, `.env.local` and `staging.env`, but no editor's swap file. */
const ENV_FILE = /^\.env\.(?!.*sw[a-p]$)|\.env$/i;

/** Tells whether a line is the last one of the value that is being passed over. */
type EndsValue = (line: string) => boolean;

function hasOddQuotes(text: string, quote: string): boolean {
  return text.replace(/\\./gs, "").split(quote).length % 2 === 0;
}

/** How a value that starts with this text ends, if it goes on past its first line. */
function endOfValue(value: string): EndsValue | undefined {
  if (QUOTED_ON_ONE_LINE.test(value)) return undefined;
  const quote = /^\$?(["'`])/.exec(value)?.[1];
  if (quote) return hasOddQuotes(value, quote) ? (line) => hasOddQuotes(line, quote) : undefined;
  if (value.includes("-----BEGIN") && !value.includes("-----END")) {
    return (line) => line.includes("-----END");
  }
  const marker = /<<-?\s*["']?(\w+)["']?$/.exec(value)?.[1];
  if (marker) return (line) => line.trim() === marker;
  return value.endsWith("\\") ? (line) => !line.endsWith("\\") : undefined;
}

/** The padded last line of a wrapped key looks like an assignment of nothing. */
function isBase64Tail(line: string): boolean {
  const hasBothCases = /[a-z]/.test(line) && /[A-Z]/.test(line);
  return /^[A-Za-z0-9]+==$/.test(line) || (/^[A-Za-z0-9]+=$/.test(line) && hasBothCases);
}

/**
 * The names that a `.env` file sets. Libraries for this format hand out the values, and read the
 * lines of an unclosed or unquoted one as names. Here a line in doubt counts as a value.
 */
export function variableNames(text: string): string[] {
  const names = new Set<string>();
  let endsValue: EndsValue | undefined;
  for (const line of text.split("\n").map((each) => each.trim())) {
    if (endsValue) {
      if (endsValue(line)) endsValue = undefined;
      continue;
    }
    if (line.startsWith("#") || isBase64Tail(line)) continue;
    const [, name, value = line] = ASSIGNMENT.exec(line) ?? [];
    if (name) names.add(name);
    endsValue = endOfValue(value);
  }
  return [...names];
}

export const envListing: Listing = {
  source: "env",
  category: "scripts",

  async list(scan) {
    const filesByVariable = new Map<string, string[]>();
    for (const file of (await rootNames(scan)).filter((name) => ENV_FILE.test(name))) {
      const text = await readSmallFile(scan.tabext.files, `${scan.root}/${file}`);
      for (const name of variableNames(text ?? "")) {
        filesByVariable.set(name, [...(filesByVariable.get(name) ?? []), file]);
      }
    }
    return [...filesByVariable].map(([name, files]) => ({
      key: name,
      description: files.join(", "),
      text: name,
      kind: "variable",
    }));
  },

  watch: (scan, onChange) => watchRoot(scan, ENV_FILE, onChange),
};
