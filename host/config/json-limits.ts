const DEEPEST = 200;
const MOST_VALUES = 2_000_000;

const SIGN = /["/[\]{},]/g;
const BRACKET = /["/[\]{}]/g;
const STRING_STOP = /["\\\r\n]/g;
const LINE_END = /[\r\n]/g;

/** Where the next match is, or else the end. `pattern` is global, and matches one character. */
function nextOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

function endOfString(text: string, start: number): number {
  let end = nextOf(STRING_STOP, text, start + 1);
  while (text[end] === "\\") end = nextOf(STRING_STOP, text, end + 2);
  return end;
}

function endOfComment(text: string, start: number): number {
  if (text[start + 1] === "/") return nextOf(LINE_END, text, start);
  if (text[start + 1] !== "*") return start;
  const end = text.indexOf("*/", start + 2);
  return end === -1 ? text.length : end + 1;
}

/** Where the list or the object that opens at `start` closes. */
export function endOfCollection(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at = nextOf(BRACKET, text, at + 1)) {
    const sign = text[at];
    if (sign === '"') at = endOfString(text, at);
    else if (sign === "/") at = endOfComment(text, at);
    else depth += sign === "[" || sign === "{" ? 1 : -1;
    if (depth === 0) return at;
  }
  return text.length;
}

/**
 * Finds where JSON passes a limit, without parsing it. A project's file is a stranger's, and a few
 * megabytes of brackets would take a parser gigabytes.
 */
export function findExcess(text: string): { fault: string; offset: number } | undefined {
  let depth = 0;
  let values = 0;
  for (
    let offset = nextOf(SIGN, text, 0);
    offset < text.length;
    offset = nextOf(SIGN, text, offset + 1)
  ) {
    const sign = text[offset];
    if (sign === '"') offset = endOfString(text, offset);
    else if (sign === "/") offset = endOfComment(text, offset);
    else if (sign === "]" || sign === "}") depth = Math.max(depth - 1, 0);
    else {
      values++;
      if (sign !== ",") depth++;
    }
    if (depth > DEEPEST) {
      return { fault: `It is nested too deeply: the limit is ${DEEPEST} levels.`, offset };
    }
    if (values > MOST_VALUES) {
      return {
        fault: `It passes the limit of ${MOST_VALUES.toLocaleString("en")} values.`,
        offset,
      };
    }
  }
  return undefined;
}
