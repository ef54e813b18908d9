import type { Json, JsonObject } from "@tabext/sdk";
import { isLive, type LibrarySnippet } from "../library/library.ts";
import { differences, type Records } from "../library/records.ts";
import { contentFingerprint } from "../snippet/conflict-copy.ts";
import { fieldNamed, ignoredFields, knownFields, readSnippet } from "../snippet/read-snippet.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isObject, isSame } from "../storage/json.ts";
import { nameOfEntry } from "./config-edits.ts";
import { addressOf, idAt } from "./config-records.ts";
import { appNames, isSet } from "./read-config.ts";

/** Leaves out the repeats: when one of two namesakes goes, the other may take over its id. */
function nameOf(id: string): string {
  const [, key, , app] = addressOf(id);
  return JSON.stringify([key, app]);
}

/** Each field that is set, as a file spells it. */
export function describeFields(fields: JsonObject): string[] {
  return Object.entries(fields)
    .filter(([, value]) => isSet(value))
    .map(([name, value]) => `${JSON.stringify(name)}: ${JSON.stringify(value)}`);
}

function unusedFields(entry: JsonObject): JsonObject {
  const ignored = new Set(ignoredFields(entry).map(({ name }) => name));
  const isUnused = (name: string): boolean => fieldNamed(name) === undefined || ignored.has(name);
  return Object.fromEntries(Object.entries(entry).filter(([name]) => isUnused(name)));
}

function withExtras(snippet: Snippet, more: readonly string[] = []): Snippet {
  const extras = new Set([...(snippet.config_extras ?? []), ...more]);
  return extras.size === 0 ? snippet : { ...snippet, config_extras: [...extras] };
}

/** All of an entry of `config.json`, as a snippet. A faulty one becomes the text of its JSON. */
export function deletedCopyOf(
  entry: Json,
  apps: readonly string[] | undefined,
  comments: readonly string[] = [],
): Snippet {
  const snippet = readSnippet(entry);
  const unused = snippet && isObject(entry) ? describeFields(unusedFields(entry)) : [];
  const copy = snippet ?? {
    key: nameOfEntry(entry) ?? "faulty-entry",
    label: "Faulty entry of config.json",
    expand: JSON.stringify(entry, undefined, 2),
    plain: true,
  };
  return withExtras(apps ? { ...copy, apps } : copy, [...comments, ...unused]);
}

function appsOf(records: Records, id: string): string[] | undefined {
  const [, , , app, appRepeat = 0] = addressOf(id);
  if (app === undefined) return undefined;
  const group = records.get(idAt("app", app, appRepeat));
  return group ? appNames(group) : [app];
}

/** The snippets that have left a config. One that has another key or place now has not. */
export function removedSnippets(from: Records, to: Records): Snippet[] {
  const changes = differences(from, to).filter(({ id }) => addressOf(id)[0] === "snippet");
  const shrunk = new Set(changes.filter(({ after }) => !after).map(({ id }) => nameOf(id)));
  const arrived = new Set(changes.flatMap(({ after }) => (after ? contentFingerprint(after) : [])));
  return changes.flatMap(({ id, before }) => {
    if (!before || !shrunk.has(nameOf(id)) || arrived.has(contentFingerprint(before))) return [];
    return deletedCopyOf(before, appsOf(from, id));
  });
}

/** An earlier copy may have been restored and edited since, or be of a namesake. */
function isCopyOf(earlier: LibrarySnippet, snippet: Snippet): boolean {
  if (isLive(earlier)) return contentFingerprint(earlier) === contentFingerprint(snippet);
  const [one, other] = [earlier, snippet].map((each) =>
    knownFields({ ...each, config_extras: [] }),
  );
  return isSame(one, other);
}

/**
 * Puts snippets that have left `config.json` into Recently Deleted. A copy's id follows from the
 * snippet, so there is one copy, however many devices see it go.
 */
export function withDeletedCopies(
  snippets: readonly LibrarySnippet[],
  removed: readonly Snippet[],
  now: Date,
): readonly LibrarySnippet[] {
  if (removed.length === 0) return snippets;
  const byId = new Map(snippets.map((snippet) => [snippet.id, snippet]));
  for (const snippet of removed) {
    let id = fingerprint(JSON.stringify([snippet.key, snippet.apps, contentFingerprint(snippet)]));
    let earlier = byId.get(id);
    while (earlier && !isCopyOf(earlier, snippet)) {
      id = fingerprint(id);
      earlier = byId.get(id);
    }
    if (earlier && isLive(earlier)) continue;
    // Sync sees the same snippet go, but not its comments.
    const copy = withExtras({ ...snippet, ...earlier }, snippet.config_extras);
    byId.set(id, { id, ...copy, deleted_at: now.toISOString() });
  }
  return [...byId.values()];
}
