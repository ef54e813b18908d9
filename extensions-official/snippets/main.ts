import { defineExtension, messageOf } from "@tabext/sdk";
import { serveConfigSnippets, writeExamples } from "./config/config-sources.ts";

export default defineExtension(async (tabext) => {
  if (tabext.extension.resident) {
    await writeExamples(tabext).catch((error) => tabext.ui.notify(messageOf(error), "error"));
  }
  serveConfigSnippets(tabext);
});
