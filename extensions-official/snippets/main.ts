import { defineExtension, messageOf } from "@tabext/sdk";
import { startBackgroundWork } from "./background.ts";
import { backUp } from "./backup/back-up.ts";
import { restore } from "./backup/restore.ts";
import { Review } from "./backup/review.ts";
import { serveConfigSnippets, writeExamples } from "./config/config-sources.ts";
import { createContext } from "./context.ts";
import { Catalog } from "./editor/catalog.ts";
import { serveEditor } from "./editor/editor-requests.ts";
import { saveSelection } from "./editor/save-snippet.ts";
import { addSnippets } from "./library/add-snippets.ts";
import { serveLibrary } from "./library/library-source.ts";
import { serveSettings } from "./settings/settings-requests.ts";
import { syncCommand } from "./sync/sync.ts";

export default defineExtension(async (tabext) => {
  const { actions, commands, extension, ui } = tabext;
  const context = createContext(tabext);
  const catalog = new Catalog(context);
  const review = new Review(context);

  if (extension.resident) {
    const report = (error: unknown): Promise<void> => ui.notify(messageOf(error), "error");
    await writeExamples(context).catch(report);
    await startBackgroundWork(context).catch(report);
  }

  serveConfigSnippets(tabext);
  serveLibrary(context);
  serveEditor(context, catalog);
  serveSettings(context, review);
  actions.register("save", (call) => saveSelection(context, catalog, call));
  commands.register("add", (call) => addSnippets(context, call));
  commands.register("backup", ({ paths }) => backUp(context, paths[0]));
  commands.register("restore", ({ paths }) => restore(context, review, paths[0]));
  commands.register("sync", (call) => syncCommand(context, call));
});
