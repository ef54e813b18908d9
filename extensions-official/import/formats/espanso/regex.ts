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

export interface TranslatedRegex {
  source: string;
  /** The names of its groups. */
  groups: string[];
  /** Its first word, to know it by in the popup. */
  key: string;
}

/** A Rust expression as an RE2 one. */
export function translateRegex(pattern: string): TranslatedRegex {
  const source = widenWordClass(pattern);
  const key = /\p{L}{2,}/u.exec(pattern.replace(/\\./gs, " "))?.[0] ?? "pattern";
  try {
    return { source, key, groups: Object.keys(RE2JS.compile(source).namedGroups()) };
  } catch (error) {
    throw new Untranslatable(`Its regular expression does not work here: ${messageOf(error)}.`);
  }
}
