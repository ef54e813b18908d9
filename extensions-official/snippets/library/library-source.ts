import { type Item, messageOf } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { toItem } from "../snippet/snippet.ts";
import { isLive, type Library } from "./library.ts";

/** The host takes a while to index more than these, so a save is answered first. */
const QUICKLY_INDEXED = 1000;
const INDEXING_DELAY_MS = 300;

/** Offers the library's snippets to the host, and again whenever they change. */
export function serveLibrary({ tabext, library }: Context): void {
  let served: Library["snippets"] | undefined;
  let isLoaded = false;
  let hasProblem = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** A library that cannot be read is reported, and what was served stays. */
  async function readSnippets(): Promise<Library["snippets"]> {
    try {
      const { snippets } = await library.read();
      if (hasProblem) await tabext.ui.setProblems("library", []);
      hasProblem = false;
      return snippets;
    } catch (error) {
      hasProblem = true;
      await tabext.ui.setProblems("library", [{ severity: "error", message: messageOf(error) }]);
      return served ?? [];
    }
  }

  function serve(snippets: Library["snippets"]): Item[] {
    served = snippets;
    return snippets.filter(isLive).map(toItem);
  }

  const source = tabext.sources.register("library", {
    async load() {
      isLoaded = true;
      return serve(await readSnippets());
    },
  });

  async function serveAgain(): Promise<void> {
    const snippets = await readSnippets();
    if (snippets !== served) await source.setItems(serve(snippets));
  }

  library.onChange(async () => {
    if (!isLoaded) return;
    if ((served?.length ?? 0) <= QUICKLY_INDEXED) return serveAgain();
    timer ??= setTimeout(() => {
      timer = undefined;
      void Promise.allSettled([serveAgain()]);
    }, INDEXING_DELAY_MS);
  });
}
