import { type Item, messageOf, type Source } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { toItem } from "../snippet/snippet.ts";
import { isLive, type Library } from "./library.ts";
import { turnover } from "./records.ts";

type Snippets = Library["snippets"];

/** The most keys, and the most items, that `changeItems` takes. */
const MAX_CHANGES = 1000;

const itemsOf = (snippets: Snippets): Item[] => snippets.filter(isLive).map(toItem);

function sendChanges(source: Source, before: Snippets, after: Snippets): Promise<void> {
  const { removed, added } = turnover(before, after);
  const keys = new Set([...removed, ...added].map(({ key }) => key));
  const affected = after.filter(({ key }) => keys.has(key));
  if (Math.max(keys.size, affected.length) > MAX_CHANGES) return source.setItems(itemsOf(after));
  return source.changeItems([...keys], itemsOf(affected));
}

/** Offers the library's snippets to the host, and then each change to them. */
export function serveLibrary({ tabext, library }: Context): void {
  /** What the host has, unless that is in doubt. */
  let served: Snippets | undefined;
  let isLoaded = false;
  let hasProblem = false;

  async function report(error: unknown): Promise<void> {
    hasProblem = true;
    await tabext.ui.setProblems("library", [{ severity: "error", message: messageOf(error) }]);
  }

  /** A library that cannot be read is reported, and what was served stays. */
  async function readSnippets(): Promise<Snippets | undefined> {
    try {
      const { snippets } = await library.read();
      if (hasProblem) await tabext.ui.setProblems("library", []);
      hasProblem = false;
      return snippets;
    } catch (error) {
      await report(error);
      return served;
    }
  }

  const source = tabext.sources.register("library", {
    async load() {
      isLoaded = true;
      served = await readSnippets();
      return itemsOf(served ?? []);
    },
  });

  library.onChange(async () => {
    const snippets = isLoaded ? await readSnippets() : undefined;
    if (snippets === undefined || snippets === served) return;
    const before = served;
    served = snippets;
    try {
      await (before ? sendChanges(source, before, snippets) : source.setItems(itemsOf(snippets)));
    } catch (error) {
      served = undefined;
      await report(error);
    }
  });
}
