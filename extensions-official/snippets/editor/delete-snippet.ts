import { type Config, TabextError } from "@tabext/sdk";
import type { ConfigSnippet } from "../config/read-config.ts";
import { deletedCopyOf, withDeletedCopies } from "../config/removed-snippets.ts";
import type { Written } from "../config/written.ts";
import type { Context } from "../context.ts";
import { moveToDeleted } from "../library/recently-deleted.ts";
import { readSnippet } from "../snippet/read-snippet.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { isSame } from "../storage/json.ts";
import type { Catalog } from "./catalog.ts";

/** With the comments and unknown fields that it has in the file. */
async function wholeCopyOf(
  config: Config,
  { path, snippet, apps }: ConfigSnippet,
): Promise<Snippet> {
  const { commentsOf, listOf, membersOf } = await import("../config/written.ts");
  const [key, ...steps] = path;
  const text = await config.getText(String(key));
  let list: Written = { text, value: (await config.get(String(key))).user };
  const index = Number(steps.at(-1));
  if (key === "app_snippets") {
    const group = listOf(list).entries[Number(steps[0])];
    list = membersOf({ value: group?.value, text: group?.text })("snippets");
  }
  const entry = listOf(list).entries[index];
  if (!entry || !isSame(readSnippet(entry.value), snippet)) {
    throw new TabextError("failed", "config.json was saved meanwhile. Try again.");
  }
  return deletedCopyOf(entry.value, apps, commentsOf(entry));
}

/** One from `config.json` goes to Recently Deleted too, and before it leaves the file. */
export async function deleteSnippet(context: Context, catalog: Catalog, id: string): Promise<void> {
  const { library, tabext } = context;
  const entry = await catalog.find(id);
  const now = new Date();
  if (entry?.deletedAt !== undefined) return;
  if (entry?.home === "library") {
    await library.update((current) => moveToDeleted(current, new Set([id]), now));
  } else if (entry?.home === "config" && entry.place) {
    const copy = await wholeCopyOf(tabext.config, entry.place);
    await library.update((current) => ({
      ...current,
      snippets: withDeletedCopies(current.snippets, [copy], now),
    }));
    await tabext.config.edit([{ path: entry.place.path }]);
    catalog.forgetConfig();
  }
}
