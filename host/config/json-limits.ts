const DEEPEST = 200;
const MOST_VALUES = 2_000_000;

/** Where the string or comment that starts here has its last character. Any other token is one. */
function endOfToken(text: string, start: number): number {
  if (text[start] === '"') {
    let end = start + 1;
    while (end < text.length && !'"\r\n'.includes(text.charAt(end))) {
      end += text[end] === "\\" ? 2 : 1;
    }
    return end;
  }
  if (text.startsWith("//", start)) {
    let end = start;
    while (end < text.length && !"\r\n".includes(text.charAt(end))) end++;
    return end;
  }
  if (!text.startsWith("/*", start)) return start;
  const end = text.indexOf("*/", start + 2);
  return end === -1 ? text.length : end + 1;
}

/**
 * Finds where JSON passes a limit, without parsing it. A project's file is a stranger's, and a few
 * megabytes of brackets would take a parser gigabytes.
 */
export function findExcess(text: string): { fault: string; offset: number } | undefined {
  const signs = /["/[\]{},]/g;
  let depth = 0;
  let values = 0;
  while (signs.test(text)) {
    const offset = signs.lastIndex - 1;
    const sign = text.charAt(offset);
    if ("[{".includes(sign)) depth++;
    if ("]}".includes(sign)) depth = Math.max(depth - 1, 0);
    if ("[{,".includes(sign)) values++;
    if (depth > DEEPEST) {
      return { fault: `It is nested too deeply: the limit is ${DEEPEST} levels.`, offset };
    }
    if (values > MOST_VALUES) {
      return {
        fault: `It passes the limit of ${MOST_VALUES.toLocaleString("en")} values.`,
        offset,
      };
    }
    signs.lastIndex = endOfToken(text, offset) + 1;
  }
  return undefined;
}
