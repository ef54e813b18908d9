import type { JsonObject } from "@tabext/sdk";
import { fingerprint } from "../storage/fingerprint.ts";
import { knownFields } from "./read-snippet.ts";
import { CONTENT_FIELDS } from "./snippet.ts";

/** Tells apart what snippets insert. All records that are not snippets share one value. */
export function contentFingerprint(record: JsonObject): string {
  const fields = knownFields(record);
  return fingerprint(JSON.stringify(CONTENT_FIELDS.map((name) => fields[name])));
}

/**
 * Keeps a text that lost against another edit of the same snippet. It gets a key of its own and
 * no abbreviation, so that typing stays unambiguous. Every device makes the same copy.
 */
export function conflictCopy(record: JsonObject): JsonObject & { key: string } {
  const { abbreviation: _abbreviation, ...fields } = knownFields(record);
  return {
    ...fields,
    key: `${fields["key"]}-conflict-${contentFingerprint(record).slice(0, 6)}`,
    label: `${fields["label"] ?? fields["key"]} (conflict)`,
    category: record["category"],
    deleted_at: record["deleted_at"],
  };
}

/** The key of the snippet that a conflict copy was made of. Nothing for any other record. */
export function originalKeyOf(record: JsonObject): string | undefined {
  return /^(.*)-conflict-[0-9a-f]{6}$/s.exec(String(record["key"]))?.[1];
}
