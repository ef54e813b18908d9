import { defineExtension, type Item } from "@tabext/sdk";
import { gemoji, type Gemoji } from "gemoji";

function toItem({ emoji, names, tags, description, category }: Gemoji): Item {
  const [key = description, ...otherNames] = names;
  return {
    key,
    text: emoji,
    icon: emoji,
    label: description,
    description: category,
    keywords: [...otherNames, ...tags],
  };
}

export default defineExtension(({ sources }) => {
  sources.register("emoji", { load: () => gemoji.map(toItem) });
});
