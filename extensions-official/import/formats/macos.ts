import * as v from "valibot";
import { type Findings, nameOf } from "../findings.ts";

/** The older preference's name for the list. */
export const OldPreferences = v.object({ NSUserDictionaryReplacementItems: v.array(v.unknown()) });

const Exported = v.object({ shortcut: v.string(), phrase: v.string() });
const Older = v.object({
  replace: v.string(),
  with: v.string(),
  on: v.optional(v.unknown(), true),
});

function readEntry(entry: unknown): { shortcut: string; phrase: string; isOn: boolean } {
  if (!v.is(Older, entry)) return { ...v.parse(Exported, entry), isOn: true };
  return { shortcut: entry.replace, phrase: entry.with, isOn: Number(entry.on ?? true) !== 0 };
}

export function readTextReplacements(entries: readonly unknown[], findings: Findings): void {
  for (const [index, entry] of entries.entries()) {
    const name = nameOf(entry, ["shortcut", "replace"], `Replacement ${index + 1}`);
    findings.add(name, "Text Replacements", () => {
      const { shortcut, phrase, isOn } = readEntry(entry);
      if (!isOn) return { keys: [shortcut], body: [phrase] };
      // macOS replaces whole words, and also at the start of a sentence.
      const fields = { word_boundary: true, follow_case: /^\p{Ll}/u.test(shortcut) };
      return { abbreviations: [shortcut], body: [phrase], fields };
    });
  }
}
