import type { Item } from "@tabext/sdk";

const SEARCHED_LENGTH = 10_000;
/** By its form alone, since the macros that are installed may change under an index. */
const MACRO_START = /\{(?:\{|[\p{L}\p{N}_.-]+[:}])/gu;

/** One that is never closed, or is cut off, runs to the end. */
function endOfMacro(template: string, start: number): number {
  let depth = 0;
  for (let index = start; index < template.length; index++) {
    if (template[index] === "{") depth++;
    else if (template[index] === "}" && --depth === 0) return index + 1;
  }
  return template.length;
}

function withoutMacros(template: string): string {
  let text = "";
  let position = 0;
  for (const { index } of template.matchAll(MACRO_START)) {
    if (index < position) continue;
    text += `${template.slice(position, index)}…`;
    position = endOfMacro(template, index);
  }
  return text + template.slice(position);
}

/**
 * What a search sees of an item's text. Macros and addresses are left out: they are not what the
 * user reads, and may hold a token. So is `html`, whose words the plain form has too.
 */
export function searchedText({ text = "", template }: Item): string {
  if (template === undefined) return text.slice(0, SEARCHED_LENGTH);
  const start = template.slice(0, SEARCHED_LENGTH);
  return start.includes("{") ? withoutMacros(start) : start;
}
