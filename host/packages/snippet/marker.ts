export type PackageFormat = "tabext" | "popclip";

/** The line that starts a snippet's config. */
export interface Marker {
  format: PackageFormat;
  /** Counted from 0. */
  line: number;
  /** What stands before it, such as `// `. Blank in the YAML form. */
  prefix: string;
}

/** A shebang, a licence or other comments may come first, but not a whole page. */
const SEARCHED_CHARACTERS = 4096;
const MARKER = /^(.*?)# ?(tabext|popclip)(?![\p{L}\p{N}_])/iu;
const COMMENT_SIGN = /^([^\s\p{L}\p{N}]{0,4}|rem)$/iu;
const COMMENT_OR_BLANK = /^\s*($|[^\s\p{L}\p{N}]|rem\b)/iu;

export function findMarker(text: string): Marker | undefined {
  const lines = text.slice(0, SEARCHED_CHARACTERS).split("\n");
  for (const [line, content] of lines.entries()) {
    const [, prefix = "", word] = MARKER.exec(content) ?? [];
    if (word && COMMENT_SIGN.test(prefix.trim())) {
      return { format: word.toLowerCase() === "tabext" ? "tabext" : "popclip", line, prefix };
    }
    if (!COMMENT_OR_BLANK.test(content)) return undefined;
  }
  return undefined;
}

/** Whether selected text offers itself for installing. Cheap enough for every selection. */
export function looksLikeSnippet(text: string): boolean {
  const start = text.slice(0, SEARCHED_CHARACTERS).replace(/\r\n?/g, "\n");
  const tidied = start.replaceAll("\u00a0", " ").replaceAll("\u200b", "");
  // A hashtag in running text has no config under it.
  return findMarker(tidied) !== undefined && /\n[^\n]*:/.test(tidied);
}
