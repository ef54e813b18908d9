import { type ActionCall, normalizeLineEnds } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { putSnippet } from "../library/library.ts";
import { randomId } from "../storage/fingerprint.ts";
import { excerpt, keyFrom } from "../wording.ts";
import type { Catalog } from "./catalog.ts";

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
