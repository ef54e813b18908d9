import {
  type ActionCall,
  type ConfigEdit,
  type Json,
  type JsonObject,
  normalizeLineEnds,
  TabextError,
} from "@tabext/sdk";
import type { ConfigSnippet } from "../config/read-config.ts";
import type { Context } from "../context.ts";
import { isLive, type Library, putSnippet } from "../library/library.ts";
import { conflictCopy } from "../snippet/conflict-copy.ts";
import { faultOf, fieldNamed, readSnippet } from "../snippet/read-snippet.ts";
import { CONTENT_FIELDS, type Snippet } from "../snippet/snippet.ts";
import { randomId } from "../storage/fingerprint.ts";
import { changedFields, isSame } from "../storage/json.ts";
import { excerpt, keyFrom } from "../wording.ts";
import type { Catalog } from "./catalog.ts";
import { contestedFields, type Fields, withEdits } from "./draft-edits.ts";

export type SaveRequest = {
  /** Absent for a new snippet. */
  id?: string | undefined;
  /** The snippet as it was when editing began. */
  original: Fields;
  draft: Fields;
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
  current: Fields,
  { original, draft }: SaveRequest,
): Promise<{ snippet: Snippet; category: string | undefined; displaced: Snippet | undefined }> {
  const edited = withEdits(current, original, draft);
  const contested = contestedFields(current, original, draft);
  const bothChanged = contested.some((name) => CONTENT_FIELDS.includes(name));
  return {
    snippet: await checked(edited),
    category: edited.category,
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
    const ifLive = (category: string | undefined): string | undefined =>
      current.categories.find((each) => each.id === category && isLive(each))?.id;
    // One that was erased meanwhile is made again, and one that was deleted comes back.
    const existing = current.snippets.find((each) => each.id === request.id);
    if (!existing) {
      const { draft } = request;
      return putSnippet(current, {
        id,
        ...(await checked(draft)),
        category: ifLive(draft.category),
      });
    }
    id = existing.id;
    const { snippet, displaced, category: chosen } = await rebase(existing, request);
    const staysPut = isLive(existing) && chosen === existing.category;
    const category = staysPut ? chosen : ifLive(chosen);
    return withNew(putSnippet(current, { id, ...snippet, category }), displaced, category);
  });
  return id;
}

/** Saves in `config.json` what came from there, and all else in the library. Gives its id. */
export async function saveSnippet(
  context: Context,
  catalog: Catalog,
  request: SaveRequest,
): Promise<string | undefined> {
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

/** The bar's action. The selection is kept as literal text, whatever macros it seems to hold. */
export async function saveSelection(
  { tabext, library }: Context,
  catalog: Catalog,
  { selection }: ActionCall,
): Promise<void> {
  const text = normalizeLineEnds(selection.text);
  const { live } = await catalog.contents();
  const existing = live.find(({ snippet }) => snippet.plain && snippet.expand === text);
  if (existing) return tabext.ui.notify(`Already saved as the snippet "${existing.snippet.key}".`);

  const key = await catalog.freeKey(keyFrom(text));
  const snippet = { id: randomId(), key, label: excerpt(text, 40), expand: text, plain: true };
  await library.update((current) => putSnippet(current, snippet));
  await tabext.ui.notify(`Saved as the snippet "${key}".`, "success");
}
