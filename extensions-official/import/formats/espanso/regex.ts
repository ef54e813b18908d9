import { messageOf } from "@tabext/sdk";
import { RE2JS } from "re2js";
import { Untranslatable } from "../../template/pieces.ts";

const WORD_CHARACTERS = "\\pL\\pN_";

/** In Rust `\w` takes letters of any script, and in RE2 only ASCII. */
function widenWordClass(pattern: string): string {
  const widenInside = (set: string): string =>
    set.replace(/\\./gs, (escape) => (escape === "\\w" ? WORD_CHARACTERS : escape));
  return pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, (token) =>
    token === "\\w" ? `[${WORD_CHARACTERS}]` : widenInside(token),
  );
}

/** A Rust expression as an RE2 one, with the names of its groups. */
export function translateRegex(pattern: string): { source: string; groups: string[] } {
  const source = widenWordClass(pattern);
  try {
    return { source, groups: Object.keys(RE2JS.compile(source).namedGroups()) };
  } catch (error) {
    throw new Untranslatable(`Its regular expression does not work here: ${messageOf(error)}.`);
  }
}
