import { type Json, type JsonObject, TabextError } from "@tabext/sdk";
import { faultOf, readSnippet } from "../snippet/read-snippet.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isList, isObject } from "../storage/json.ts";
import { inBatches } from "../storage/pacing.ts";
import type { FileFormat } from "../storage/safe-file.ts";
import { ignoredInLibrary } from "./ignored-fields.ts";
import { type Category, COLORS, type Library, type LibrarySnippet } from "./library.ts";

function textOf(value: Json | undefined): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

function dateOf(value: Json | undefined): string | undefined {
  const text = textOf(value);
  return text === undefined || Number.isNaN(Date.parse(text)) ? undefined : text;
}

function readDates(value: Json | undefined): Record<string, string> | undefined {
  if (!isObject(value)) return undefined;
  const entries = Object.entries(value).map(([name, date]) => [name, dateOf(date)]);
  return Object.fromEntries(entries.filter(([, date]) => date !== undefined));
}

/** An entry that was added by hand has no id yet. */
function idOf(entry: JsonObject): string {
  return textOf(entry["id"]) ?? fingerprint(JSON.stringify(entry));
}

export function readCategory(entry: Json | undefined): Category | undefined {
  const name = isObject(entry) ? textOf(entry["name"]) : undefined;
  if (!isObject(entry) || name === undefined) return undefined;
  const color = textOf(entry["color"])?.match(/^#[0-9a-f]{6}$/i)?.[0] ?? COLORS.Grey;
  return { id: idOf(entry), name, color, deleted_at: dateOf(entry["deleted_at"]) };
}

export function readLibrarySnippet(entry: Json | undefined): LibrarySnippet | undefined {
  const snippet = readSnippet(entry);
  if (!snippet || !isObject(entry)) return undefined;
  const category = textOf(entry["category"]);
  return { id: idOf(entry), ...snippet, category, deleted_at: dateOf(entry["deleted_at"]) };
}

async function readEntries<Entry extends { id: string }>(
  document: JsonObject,
  name: string,
  read: (entry: Json) => Entry | undefined,
  explain: (entry: Json) => Promise<string>,
): Promise<Entry[]> {
  const list = document[name];
  if (!isList(list)) throw new TabextError("invalid", `It has no list of "${name}".`);
  const entries = new Map<string, Entry>();
  for await (const batch of inBatches(list)) {
    for (const raw of batch) {
      const entry = read(raw);
      if (!entry) {
        const place = `Entry ${entries.size + 1} of "${name}"`;
        throw new TabextError("invalid", `${place} is wrong: ${await explain(raw)}`);
      }
      // A line that was copied by hand repeats an id.
      while (entries.has(entry.id)) entry.id = fingerprint(entry.id + entries.size);
      entries.set(entry.id, entry);
    }
  }
  return [...entries.values()];
}

/** Reads the two lists of a library or of a backup. */
export async function readLibrary(document: JsonObject): Promise<Library> {
  const explainCategory = async (): Promise<string> => 'A category needs a "name".';
  const explainSnippet = async (entry: Json): Promise<string> => (await faultOf(entry)).message;
  return {
    sync_base: textOf(document["sync_base"])?.match(/^[0-9a-f]+$/)?.[0],
    deletions_seen: readDates(document["deletions_seen"]),
    categories: await readEntries(document, "categories", readCategory, explainCategory),
    snippets: await readEntries(document, "snippets", readLibrarySnippet, explainSnippet),
  };
}

export const LIBRARY_FORMAT: FileFormat<Library> = {
  name: "library",
  // Format 2 adds `insert` and `key_delay`, which a reader of format 1 would drop on its next save.
  version: 2,
  empty: { categories: [], snippets: [] },
  read: readLibrary,
  ignoredIn: ignoredInLibrary,
};
