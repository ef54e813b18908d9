import { defineExtension, type Item } from "@tabext/sdk";

function spellings(query: string): Item[] {
  const words = query.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  if (!words) return [];
  return [
    { key: "snake", label: "snake_case", text: words.join("_") },
    { key: "kebab", label: "kebab-case", text: words.join("-") },
    { key: "constant", label: "CONSTANT_CASE", text: words.join("_").toUpperCase() },
  ];
}

export default defineExtension(({ sources }) => {
  sources.register("cases", { query: ({ query }) => spellings(query) });
});
