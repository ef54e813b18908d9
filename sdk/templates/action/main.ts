import { defineExtension } from "@tabext/sdk";

export default defineExtension(({ actions }) => {
  actions.register("sort", ({ text }) => text.split("\n").sort(Intl.Collator().compare).join("\n"));
});
