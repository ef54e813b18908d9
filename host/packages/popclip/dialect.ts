import { ICON_KEYS } from "../../../sdk/popclip/format/keys.ts";
import type { Dictionary, Reporter } from "../manifest/document.ts";

const ALIASES = new Map([
  ["apple script", "applescript"],
  ["apple script file", "applescript file"],
  ["apple script call", "applescript call"],
  ["blocked apps", "excluded apps"],
  ["flip horizontal", "flip x"],
  ["flip vertical", "flip y"],
  ["id", "identifier"],
  ["image file", "icon"],
  ["java script", "javascript"],
  ["java script file", "javascript file"],
  ["js", "javascript"],
  ["lang", "language"],
  ["mac os version", "macos version"],
  ["params", "parameters"],
  ["pass html", "capture html"],
  ["pop clip version", "popclip version"],
  ["preserve image color", "preserve color"],
  ["regular expression", "regex"],
  ["required os version", "macos version"],
  ["required software version", "popclip version"],
  ["script interpreter", "interpreter"],
]);

/** `stayVisible`, `Stay Visible` and `STAY_VISIBLE` all give `stay visible`. */
function toWords(name: string): string {
  return name
    .replace(/(\p{Ll}|\d)(?=\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll})/gu, "$& ")
    .replace(/[\s_-]+/g, " ")
    .trim()
    .toLowerCase();
}

/** The one spelling of a key, whichever generation of PopClip it was written for. */
export function canonicalKey(written: string): string {
  const words = toWords(written).replace(/^(extension|option) /, "");
  return ALIASES.get(words) ?? words;
}

/** PopClip ignores these, and some of its extensions use the same names for other things. */
const TABEXT_KEYS = [
  "version",
  "sdk",
  "platforms",
  "main",
  "bundled",
  "activate",
  "awaited",
  "in settings",
  "permissions",
  "settings",
  "consequences",
];
const TABEXT_LISTS = ["snippets", "macros", "sources", "scopes", "commands", "views"];

export function withoutTabextKeys(config: Dictionary, report: Reporter): Dictionary {
  for (const key of TABEXT_LISTS.filter((each) => each in config)) {
    report.warn([key], `"${key}" is ignored in a PopClip extension. Head it with #tabext.`);
  }
  const ignored = [...TABEXT_KEYS, ...TABEXT_LISTS];
  return Object.fromEntries(Object.entries(config).filter(([key]) => !ignored.includes(key)));
}

/** It may stand beside an icon, as one of its modifiers. */
export function isIconKey(key: unknown): boolean {
  return ICON_KEYS.includes(String(key));
}
