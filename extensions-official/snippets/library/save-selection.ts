import { type ActionCall, normalizeLineEnds } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { randomId } from "../storage/fingerprint.ts";
import { excerpt, freeKey, keyFrom } from "../wording.ts";
import { isLive, putSnippet } from "./library.ts";

/** The bar's action. The selection is kept as literal text, whatever macros it seems to hold. */
export async function saveSelection({ tabext, library }: Context, call: ActionCall): Promise<void> {
  const text = normalizeLineEnds(call.selection.text);
  const otherKeys = (await tabext.sources.list()).map(({ key }) => key);
  let message = "";
  await library.update((current) => {
    const live = current.snippets.filter(isLive);
    const existing = live.find(({ expand, plain }) => plain && expand === text);
    const taken = new Set([...otherKeys, ...live.map(({ key }) => key)]);
    const key = existing?.key ?? freeKey(keyFrom(text), taken);
    message = `${existing ? "Already saved" : "Saved"} as the snippet "${key}".`;
    if (existing) return current;
    const label = excerpt(text, 40);
    return putSnippet(current, { id: randomId(), key, label, expand: text, plain: true });
  });
  await tabext.ui.notify(message, "success");
}
