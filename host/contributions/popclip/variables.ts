import { MODIFIER_MASKS } from "../../../sdk/popclip/format/keys.ts";
import { percentEncode } from "../../../sdk/popclip/format/url-template.ts";
import { optionText } from "../../../sdk/shared/option-text.ts";
import type { ActionRun } from "../actions/target.ts";

function separator(type: "decimal" | "group"): string {
  const parts = new Intl.NumberFormat().formatToParts(1_000_000.5);
  return parts.find((part) => part.type === type)?.value ?? "";
}

/** What a shell script or an AppleScript is told, by lower-case name. None is ever unset. */
export function scriptVariables({ offer, context }: ActionRun): Map<string, string> {
  const { selection, text, captured, found, app, page, modifiers, options } = context;
  const lines = (kind: keyof typeof found): string =>
    found[kind].map(({ value }) => value).join("\n");
  const held = Object.entries(MODIFIER_MASKS).filter(([name]) => Reflect.get(modifiers, name));
  const variables = {
    text,
    "full text": selection.text,
    "urlencoded text": percentEncode(text),
    html: captured?.html,
    "raw html": selection.html,
    markdown: captured?.markdown,
    urls: lines("urls"),
    emails: lines("emails"),
    paths: lines("paths"),
    "url titles": "",
    "modifier flags": held.reduce((mask, [, bit]) => mask + bit, 0),
    "bundle identifier": app?.id,
    "app name": app?.name,
    "browser title": page?.title,
    "special browser title": page?.title,
    "browser url": page?.url,
    "extension identifier": offer.extension.identifier,
    "action identifier": offer.action.identifier,
    "decimal separator": separator("decimal"),
    "grouping separator": separator("group"),
  };
  const named = Object.entries(options).map(
    ([id, value]) => [`option ${id.toLowerCase()}`, value] as const,
  );
  return new Map(
    [...Object.entries(variables), ...named].map(([name, value]) => [name, optionText(value)]),
  );
}

/** Finds a variable however its name is spelt: `full text`, `fullText` or `POPCLIP_FULL_TEXT`. */
export function variableNamed(
  variables: ReadonlyMap<string, string>,
  written: string,
): string | undefined {
  const fold = (name: string): string => name.toLowerCase().replace(/^popclip|[\s_-]/g, "");
  return [...variables].find(([name]) => fold(name) === fold(written))?.[1];
}

function countMatches(text: string, pattern: RegExp): number {
  let count = 0;
  while (pattern.test(text)) count++;
  return count;
}

/** Fills `{popclip wordcount}` and `{popclip charcount}`. */
export function fillTitle(title: string, text: string): string {
  return title.replace(/\{popclip (word|char)count\}/g, (_placeholder, unit) =>
    String(
      unit === "word"
        ? countMatches(text, /\S+/g)
        : text.length - countMatches(text, /[\udc00-\udfff]/g),
    ),
  );
}
