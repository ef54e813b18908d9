import { normalizeLineEnds } from "@tabext/sdk";

const NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/g;
/** Where no author would type one: in an indent, or after a key, a dash or a comment sign. */
const STRUCTURAL_NO_BREAK_SPACE = /^[ \t]*(?:[-#/]{1,2} ?)?(?:[\w-]{1,40}:)?\u00a0/m;

const CODE_FENCE = /^\s*```\w*[ \t]*\n([^]*\n)[ \t]*```\s*$/;

/** Text copied from Markdown or a chat comes with the fence around it. */
function removeFence(text: string): string {
  return CODE_FENCE.exec(text)?.[1] ?? text;
}

function sharedStart(left: string, right: string): string {
  let length = 0;
  while (length < left.length && left[length] === right[length]) length++;
  return left.slice(0, length);
}

/** A selection often begins after the first line's indent, so that line does not count. */
function removeCommonIndent(text: string): string {
  let common: string | undefined;
  for (const [, indent = ""] of text.matchAll(/\n([ \t]*)\S/g)) {
    common = sharedStart(common ?? indent, indent);
    if (common === "") break;
  }
  return common ? text.replaceAll(`\n${common}`, "\n") : text;
}

/** Undoes what a web page does to a snippet: no-break spaces, CRLF and a common indent. */
export function tidySelection(text: string): string {
  const plain = removeFence(normalizeLineEnds(text).replace(NO_BREAK_SPACES, " "));
  return removeCommonIndent(plain.replace(/^[\s\u200b]+/, ""));
}

/** A saved file keeps its no-break spaces, unless they show that it was pasted from a page. */
export function tidyFile(text: string): string {
  const lines = removeFence(normalizeLineEnds(text));
  const wasPasted = STRUCTURAL_NO_BREAK_SPACE.test(lines);
  return wasPasted ? lines.replace(NO_BREAK_SPACES, " ") : lines;
}
