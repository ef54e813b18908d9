import type { JsonObject } from "@tabext/sdk";
import { isLive, type LibrarySnippet } from "../library/library.ts";
import { differences, type Records } from "../library/records.ts";
import { contentFingerprint } from "../snippet/conflict-copy.ts";
import { readSnippet } from "../snippet/read-snippet.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { addressOf, idAt } from "./config-records.ts";
import { appNames } from "./read-config.ts";

/** Leaves out the repeats: when one of two namesakes goes, the other may take over its id. */
function nameOf(id: string): string {
  const [, key, , app] = addressOf(id);
  return JSON.stringify([key, app]);
}

function withItsApps(records: Records, id: string, record: JsonObject): Snippet | undefined {
  const snippet = readSnippet(record);
  const [, , , app, appRepeat = 0] = addressOf(id);
  if (!snippet || app === undefined) return snippet;
  const group = records.get(idAt("app", app, appRepeat));
  return { ...snippet, apps: group ? appNames(group) : [app] };
}

/** The snippets that have left a config. One that has another key or place now has not. */
export function removedSnippets(from: Records, to: Records): Snippet[] {
  const changes = differences(from, to).filter(({ id }) => addressOf(id)[0] === "snippet");
  const shrunk = new Set(changes.filter(({ after }) => !after).map(({ id }) => nameOf(id)));
  const arrived = new Set(changes.flatMap(({ after }) => (after ? contentFingerprint(after) : [])));
  return changes.flatMap(({ id, before }) => {
    if (!before || !shrunk.has(nameOf(id)) || arrived.has(contentFingerprint(before))) return [];
    return withItsApps(from, id, before) ?? [];
  });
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
    const text = contentFingerprint(snippet);
    let id = fingerprint(JSON.stringify([snippet.key, snippet.apps, text]));
    // An earlier copy may have been restored, and edited since.
    while (contentFingerprint(byId.get(id) ?? snippet) !== text) id = fingerprint(id);
    const earlier = byId.get(id);
    if (earlier && isLive(earlier)) continue;
    byId.set(id, { id, ...snippet, deleted_at: now.toISOString() });
  }
  return [...byId.values()];
}
