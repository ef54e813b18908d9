// Puts what a merge did into words.
import type { Json } from "@tabext/sdk";
import { addressOf } from "../config/config-records.ts";
import type { Library } from "../library/library.ts";
import type { Difference } from "../library/records.ts";
import { contentFingerprint, originalKeyOf } from "../snippet/conflict-copy.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { excerpt } from "../wording.ts";
import type { Namesakes } from "./namesakes.ts";
import { type Note, noteOf } from "./notes.ts";
import { entryNameOf } from "./parts.ts";
import type { Replaced } from "./replaced.ts";

const LONGEST_VALUE = 80;

function shown(value: Json | undefined): string {
  if (value === undefined) return "not set";
  if (typeof value === "string") return `“${excerpt(value, LONGEST_VALUE)}”`;
  return excerpt(JSON.stringify(value), LONGEST_VALUE);
}

function subjectOf({ collection, id, part }: Replaced, name: string | undefined): string {
  if (collection === "categories") return `The ${part} of the category ${shown(name)}`;
  if (collection === "snippets") return `The ${part} of the snippet ${shown(name)}`;
  const [kind, key] = addressOf(id);
  if (kind === "snippet" || kind === "app") return `The ${part} of the ${kind} ${shown(key)}`;
  const entry = entryNameOf(part);
  return entry === undefined ? `The setting ${key}` : `${shown(entry)} in the setting ${key}`;
}

/** Says nothing of a snippet whose category is gone, or has given way to one of the same name. */
export function describeReplaced(all: readonly Replaced[], library: Library): Note[] {
  if (all.length === 0) return [];
  const names = new Map<Json | undefined, string>();
  for (const { id, name } of library.categories) names.set(id, name);
  for (const { id, key } of library.snippets) names.set(id, key);

  return all.flatMap((replaced) => {
    const { collection, id, part } = replaced;
    const isMove = collection === "snippets" && part === "category";
    const [was, now] = [replaced.was, replaced.now].map((each) =>
      isMove ? names.get(each) : each,
    );
    if (isMove && (was === undefined || was === now)) return [];
    const change = `was ${shown(was)} here, and is now ${shown(now)}, as on another device`;
    return noteOf(`${subjectOf(replaced, names.get(id))} ${change}.`, replaced);
  });
}

export function describeNamesakes({ field, name, members }: Namesakes<Snippet>): Note {
  const texts = members.slice(0, 3).map(({ expand, url }) => shown(expand ?? url));
  const shared = `${members.length} snippets now have the ${field} ${shown(name)}`;
  const effect = field === "key" ? "The popup lists them all" : "Typing it asks which you mean";
  const more = members.length > texts.length ? ", …" : "";
  return noteOf(`${shared}: ${texts.join(", ")}${more}. ${effect}.`);
}

/** Counts the new conflict copies of a text that this device had, or of one of `own`. */
export function countConflicts(received: readonly Difference[], own: readonly Snippet[]): number {
  const copies = received.flatMap(({ before, after }) => {
    const isNew = !before && after && after["deleted_at"] === undefined;
    const key = isNew ? originalKeyOf(after) : undefined;
    return after && key !== undefined ? { key, text: contentFingerprint(after) } : [];
  });
  if (copies.length === 0) return 0;
  const displaced = new Set(
    received.flatMap(({ before }) => (before ? contentFingerprint(before) : [])),
  );
  const keys = new Set(own.map(({ key }) => key));
  return copies.filter(({ key, text }) => displaced.has(text) || keys.has(key)).length;
}
