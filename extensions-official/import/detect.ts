import { isBinaryPlist } from "./reading/plist.ts";
import { type InputFile, textOf } from "./reading/file.ts";

export type Syntax = "zip" | "plist" | "json" | "yaml" | "toml" | "csv";

const BY_ENDING: [RegExp, Syntax][] = [
  [/\.ya?ml$/i, "yaml"],
  [/\.(?:json|jsonc|code-snippets)$/i, "json"],
  [/\.(?:plist|textexpander)$/i, "plist"],
  [/\.toml$/i, "toml"],
  [/\.[ct]sv$/i, "csv"],
];

const BY_CONTENT: [RegExp, Syntax][] = [
  [/^\s*<(?:\?xml|!DOCTYPE plist|plist)/, "plist"],
  [/^\[(?:\[snippet\]\]|global\.ops)/m, "toml"],
  [/^(?:matches|global_vars|imports):/m, "yaml"],
  [/^\s*(?:[[{]\s*["{\]}/]|\/[/*])/, "json"],
  // A table starts with a short cell, and prose has a space after its comma.
  [/^(?:"[^"\n]{1,40}"|[^\s"\p{C}\ufffd]{1,40})[,;\t][^\s\p{C}]/u, "csv"],
];

/** Tells a file's syntax by its first bytes, else by its name's ending, else by its text. */
export function detectSyntax({ path, bytes }: InputFile): Syntax | undefined {
  if (String.fromCharCode(...bytes.subarray(0, 3)) === "PK\x03") return "zip";
  if (isBinaryPlist(bytes)) return "plist";
  const named = BY_ENDING.find(([ending]) => ending.test(path));
  if (named) return named[1];
  const text = textOf(bytes);
  return BY_CONTENT.find(([pattern]) => pattern.test(text))?.[1];
}
