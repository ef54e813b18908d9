import { type ConfigEdit, type Json, type JsonObject, TabextError } from "@tabext/sdk";
import type { ConfigSnippet } from "../config/read-config.ts";
import { withDeletedCopies } from "../config/removed-snippets.ts";
import type { Context } from "../context.ts";
import { isLive, type Library, putSnippet } from "../library/library.ts";
import { moveToDeleted } from "../library/recently-deleted.ts";
import { conflictCopy, contentFingerprint } from "../snippet/conflict-copy.ts";
import { faultOf, fieldNamed, readSnippet } from "../snippet/read-snippet.ts";
import { CONTENT_FIELDS, type Snippet } from "../snippet/snippet.ts";
import { randomId } from "../storage/fingerprint.ts";
import { changedFields, isSame } from "../storage/json.ts";
import type { Catalog } from "./catalog.ts";

export type SaveRequest = {
  /** Absent for a new snippet. */
  id?: string | undefined;
  /** The snippet as it was when editing began. */
  original?: Snippet | undefined;
  draft: Snippet;
  category?: string | undefined;
};

async function checked(fields: JsonObject): Promise<Snippet> {
  const snippet = readSnippet(fields);
  if (!snippet) throw new TabextError("invalid", (await faultOf(fields)).message);
  return snippet;
}

/**
 * Applies the user's changes to a snippet that may have changed under them, by sync or in a file.
 * When both changed the text, the one that is replaced comes back as `displaced`.
 */
async function rebase(
  current: Snippet,
  { original = current, draft }: SaveRequest,
): Promise<{ snippet: Snippet; displaced: Snippet | undefined }> {
  const [was, is, wanted] = [original, current, draft].map(contentFingerprint);
  const names = [...changedFields(original, draft), ...(wanted === was ? [] : CONTENT_FIELDS)];
  const draftFields: JsonObject = draft;
  const changes = Object.fromEntries(names.map((name) => [name, draftFields[name]]));
  const bothChanged = wanted !== was && is !== was && is !== wanted;
  return {
    snippet: await checked({ ...current, ...changes }),
    displaced: bothChanged ? await checked(conflictCopy(current)) : undefined,
  };
}

function withNew(library: Library, snippet: Snippet | undefined, category?: string): Library {
  return snippet ? putSnippet(library, { id: randomId(), ...snippet, category }) : library;
}

function fieldEdits({ path, snippet, written }: ConfigSnippet, wanted: JsonObject): ConfigEdit[] {
  return changedFields(snippet, wanted).map((field) => {
    const name = written.findLast((each) => fieldNamed(each) === field) ?? field;
    const value: Json | undefined = wanted[field];
    return { path: [...path, name], value };
  });
}

async function saveInLibrary({ library }: Context, request: SaveRequest): Promise<string> {
  let id = randomId();
  await library.update(async (current) => {
    // Its category may have been deleted while it was edited.
    const chosen = current.categories.find((each) => each.id === request.category);
    const category = chosen && isLive(chosen) ? chosen.id : undefined;
    // One that was erased meanwhile is made again, and one that was deleted comes back.
    const existing = current.snippets.find((each) => each.id === request.id);
    if (!existing) return putSnippet(current, { id, ...request.draft, category });
    id = existing.id;
    const { snippet, displaced } = await rebase(await checked(existing), request);
    return withNew(putSnippet(current, { id, ...snippet, category }), displaced, category);
  });
  return id;
}

/** Saves in `config.json` what came from there, and all else in the library. Gives its id. */
export async function saveSnippet(
  context: Context,
  catalog: Catalog,
  unchecked: SaveRequest,
): Promise<string | undefined> {
  const request = { ...unchecked, draft: await checked(unchecked.draft) };
  const entry = request.id === undefined ? undefined : await catalog.find(request.id);
  if (entry?.home !== "config" || !entry.place) return saveInLibrary(context, request);

  const { place } = entry;
  const { snippet, displaced } = await rebase(place.snippet, request);
  if (displaced) await context.library.update((library) => withNew(library, displaced));
  await context.tabext.config.edit(fieldEdits(place, snippet));
  catalog.forgetConfig();
  const { live } = await catalog.contents();
  return live.find(({ home, place: at }) => home === "config" && isSame(at?.path, place.path))?.id;
}

/** One from `config.json` goes to Recently Deleted too, and before it leaves the file. */
export async function deleteSnippet(context: Context, catalog: Catalog, id: string): Promise<void> {
  const { library, tabext } = context;
  const entry = await catalog.find(id);
  const now = new Date();
  if (entry?.home === "library") {
    await library.update((current) => moveToDeleted(current, new Set([id]), now));
  } else if (entry?.home === "config" && entry.place) {
    const { snippet, apps = snippet.apps, path } = entry.place;
    await library.update((current) => ({
      ...current,
      snippets: withDeletedCopies(current.snippets, [{ ...snippet, apps }], now),
    }));
    await tabext.config.edit([{ path }]);
    catalog.forgetConfig();
  }
}
