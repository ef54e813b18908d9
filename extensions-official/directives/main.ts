import { defineExtension, type Item, type Tabext, TabextError } from "@tabext/sdk";
import { compose, countedName } from "./compose.ts";
import { libraryItems } from "./items.ts";
import { LibraryFile, type LibraryState } from "./library-file.ts";
import { suggest } from "./suggest.ts";

const itemsOf = ({ library }: LibraryState): Item[] => (library ? libraryItems(library) : []);

/** Expands every directive and `;;key` in the focused field, once the user has seen the result. */
async function expandField({ desktop, macros, options, ui }: Tabext): Promise<void> {
  const before = await desktop.readField();
  if (!before?.trim()) return ui.openWindow();

  const { text: after, warnings } = await macros.expandText(before);
  if (after === before) {
    const message = ["No directives or snippet keys to expand.", ...warnings].join("\n");
    return ui.notify(message, warnings.length > 0 ? "warning" : "info");
  }

  const alwaysAsks = (await options.all()).confirm !== false;
  if (alwaysAsks || warnings.length > 0) {
    const answer = await ui.confirm({
      title: "Expand this field?",
      comparison: { before, after },
      warnings,
      confirm: "Apply",
      checkbox: alwaysAsks ? "Don't ask again" : undefined,
    });
    if (!answer.confirmed) return;
    if (answer.checked) await options.set("confirm", false);
  }
  await desktop.replaceField(after);
}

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
