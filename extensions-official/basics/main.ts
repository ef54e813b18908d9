import { defineExtension, TabextError } from "@tabext/sdk";

const MAX_LINKS = 20;

export default defineExtension(({ actions, desktop }) => {
  actions.register("open-link", async ({ found }) => {
    const links = new Set(found.urls.map(({ value }) => value));
    if (links.size > MAX_LINKS) {
      throw new TabextError(
        "limit",
        `That is ${links.size} links. At most ${MAX_LINKS} open at once.`,
      );
    }
    for (const link of links) await desktop.open(link);
  });
});
