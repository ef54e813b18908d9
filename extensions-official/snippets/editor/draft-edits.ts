import type { JsonObject } from "@tabext/sdk";
import { knownFields } from "../snippet/read-snippet.ts";
import { CONTENT_FIELDS, type Snippet } from "../snippet/snippet.ts";
import { changedFields } from "../storage/json.ts";

/** A snippet's fields as the form holds them. */
export type Fields = Snippet & { category?: string | undefined };

/** A delay that is out of range is no known field, but it is an edit. */
function comparable(fields: Fields): JsonObject {
  return { ...knownFields(fields), key_delay: fields.key_delay, category: fields.category };
}

/** An edit of the content counts for all of its fields, since they belong together. */
export function editedFields(original: Fields, draft: Fields): string[] {
  const names = changedFields(comparable(original), comparable(draft));
  const hasContent = names.some((name) => CONTENT_FIELDS.includes(name));
  return [...new Set([...names, ...(hasContent ? CONTENT_FIELDS : [])])];
}

/** Applies to `current` only what differs between `original` and `draft`. */
export function withEdits(current: Fields, original: Fields, draft: Fields): Fields {
  const values: JsonObject = draft;
  const edits = editedFields(original, draft).map((name) => [name, values[name]]);
  return { ...current, ...Object.fromEntries(edits) };
}

/** The fields that the draft and someone else have both changed, and not alike. */
export function contestedFields(current: Fields, original: Fields, draft: Fields): string[] {
  const [elsewhere, differing] = [editedFields(original, current), editedFields(current, draft)];
  return editedFields(original, draft).filter(
    (name) => elsewhere.includes(name) && differing.includes(name),
  );
}
