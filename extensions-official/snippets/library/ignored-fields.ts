import type { JsonObject } from "@tabext/sdk";
import { isSet } from "../config/read-config.ts";
import { describeIgnored, fieldNamed } from "../snippet/read-snippet.ts";
import { isList, isObject } from "../storage/json.ts";
import { counted, quoted } from "../wording.ts";
import type { Library } from "./library.ts";

const MOST_NAMED = 20;

const EXPECTED = new Map([
  ["color", "a colour such as #3b82f6"],
  ["deleted_at", "a date such as 2026-03-09T14:05:00Z"],
  ["category", "the id of a category"],
]);

function ignoredIn(written: JsonObject, read: JsonObject): string[] {
  const isSnippet = "key" in read;
  const others = Object.entries(written).flatMap(([name, value]) => {
    const isTaken = name === "id" || (isSnippet && fieldNamed(name) !== undefined);
    if (!isSet(value) || isTaken) return [];
    const expected = EXPECTED.get(name);
    if (expected === undefined) {
      return name in read ? [] : `${quoted(name)} is no known field, so it is ignored.`;
    }
    return value === read[name] ? [] : `"${name}" must be ${expected}, so it is ignored.`;
  });
  return isSnippet ? [...describeIgnored(written), ...others] : others;
}

/** Names what reading the two lists has left out. Only an edit by hand leads to any. */
export function ignoredInLibrary(document: JsonObject, library: Library, path: string): string[] {
  const all = (["categories", "snippets"] as const).flatMap((list) => {
    const entries = document[list];
    return library[list].flatMap((read, index) => {
      const written = isList(entries) ? entries[index] : undefined;
      return (isObject(written) ? ignoredIn(written, read) : []).map((fault) => {
        const name = quoted("key" in read ? read.key : read.name);
        return `${path}, entry ${index + 1} of "${list}" (${name}): ${fault}`;
      });
    });
  });
  const rest = all.length - MOST_NAMED;
  if (rest <= 0) return all;
  return [...all.slice(0, MOST_NAMED), `${path} has ${counted(rest, "more such field")}.`];
}
