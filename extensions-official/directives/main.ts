import { defineExtension, TabextError, type Item } from "@tabext/sdk";
import { compose, countedName } from "./compose.ts";
import { expandField } from "./expand-field.ts";
import { libraryItems } from "./items.ts";
import { LibraryFile, type LibraryState } from "./library-file.ts";
import { suggest } from "./suggest.ts";

const itemsOf = ({ library }: LibraryState): Item[] => (library ? libraryItems(library) : []);

export default defineExtension(async (tabext) => {
  const file = new LibraryFile(tabext);

  const source = tabext.sources.register("directives", {
    load: async ({ reason }) =>
      itemsOf(await (reason === "refresh" ? file.reload() : file.current())),

    async query({ query }) {
      const { library } = await file.current();
      return library ? suggest(query, library) : [];
    },

    async resolve(token) {
      const { library, fault } = await file.current();
      if (!library) {
        // A broken file should not fail a text that only holds `for(;;){`.
        if (/^[\p{L}\p{N}]/u.test(token)) throw new TabextError("invalid", fault ?? "");
        return undefined;
      }
      const { text, warnings } = compose(token, library);
      if (fault) warnings.push(`${fault} The last good version is in use.`);
      return { text, warnings, countedAs: countedName(token, library) };
    },
  });

  tabext.commands.register("expand-field", () => expandField(tabext));
  tabext.commands.register("palette", () => tabext.ui.openPalette());

  if (tabext.extension.resident) {
    await file.watch(() => void file.reload().then((state) => source.setItems(itemsOf(state))));
  }
});
