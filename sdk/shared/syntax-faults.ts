import type { Problem } from "../api/common.ts";

const MOST_REPEATS = 20;
const LONGEST_SHOWN_KEY = 60;

/** A warning that a key stands twice in one object, on these lines. The caller adds the file. */
export function describeRepeatedKey(key: string, firstLine: number, line: number): Problem {
  const place = firstLine === line ? `on line ${line}` : `on lines ${firstLine} and ${line}`;
  const message = `"${key.slice(0, LONGEST_SHOWN_KEY)}" stands twice, ${place}, but can have only one value.`;
  return { severity: "warning", line, message };
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

function nextOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

function unescaped(key: string): string {
  try {
    return key.includes("\\") ? JSON.parse(`"${key}"`) : key;
  } catch {
    return key;
  }
}

/** Warns of the first 20 keys that an object has twice, in valid JSON that may have comments. */
export function findRepeatedJsonKeys(text: string): Problem[] {
  const [sign, stringStop, lineEnd] = [/["/{}:]/g, /["\\]/g, /[\r\n]/g];
  const repeats: Problem[] = [];
  /** For each open object, where its keys stand. */
  const objects: Map<string, number>[] = [];
  let [start, end] = [0, 0];
  for (let at = nextOf(sign, text, 0); at < text.length; at = nextOf(sign, text, at + 1)) {
    if (text[at] === '"') {
      start = at + 1;
      end = nextOf(stringStop, text, start);
      while (text[end] === "\\") end = nextOf(stringStop, text, end + 2);
      at = end;
    } else if (text.startsWith("//", at)) at = nextOf(lineEnd, text, at);
    else if (text.startsWith("/*", at)) at = text.indexOf("*/", at + 2) + 1 || text.length;
    else if (text[at] === "{") objects.push(new Map());
    else if (text[at] === "}") objects.pop();
    else {
      const key = unescaped(text.slice(start, end));
      const first = objects.at(-1)?.get(key);
      objects.at(-1)?.set(key, start);
      // People write comments as members named "//", and several of them.
      if (first === undefined || key.startsWith("//")) continue;
      repeats.push(describeRepeatedKey(key, lineAt(text, first), lineAt(text, start)));
      if (repeats.length === MOST_REPEATS) break;
    }
  }
  return repeats;
}

/** Warns of the key that a YAML parser has met again at this line and column, both counted from 1. */
export function describeRepeatedYamlKey(text: string, line: number, column: number): Problem {
  const lines = text.split(/\r\n?|\n/, line);
  const keyIn = (each = ""): string | undefined =>
    /^["']?(.*?)["']?\s*:(\s|$)/.exec(each.slice(column - 1, column + 1000))?.[1];
  const key = keyIn(lines.pop());
  const isIndentation = (each: string): boolean => /^[ -]*$/.test(each.slice(0, column - 1));
  // In a block, the first stands in the same column above. Between braces, it is mostly on this line.
  const first = lines.findLastIndex((each) => isIndentation(each) && keyIn(each) === key);
  return describeRepeatedKey(key ?? "", first === -1 ? line : first + 1, line);
}

const FAULTS: Record<string, string> = {
  CommaExpected: "a comma is missing before this",
  ColonExpected: "a colon is missing",
  ValueExpected: "a value is missing",
  PropertyNameExpected: "a key in double quotes is expected",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "something follows the last closing brace",
  UnexpectedEndOfString: "a string is not closed (write a line break as \\n)",
  InvalidEscapeCharacter: "a backslash starts no escape (write a backslash as \\\\)",
  InvalidSymbol: 'this is no JSON value (keys and text need straight double quotes, ")',
};

/**
 * A sentence that tells a user what to mend in their JSON. The caller adds the place.
 * `code` names the fault as jsonc-parser's `printParseErrorCode` does, such as `ColonExpected`.
 */
export function describeJsonFault(code: string): string {
  const cause = FAULTS[code] ?? code.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return `This is not valid JSON: ${cause}.`;
}
