import { escapeTemplate } from "@tabext/sdk";
import type { Snippet } from "../../snippet/snippet.ts";

export type Escape = (text: string) => string;

/** How a literal snippet's text must be written to say the same as a template. */
export function escapeFor({ regex, abbreviation }: Snippet): Escape {
  if (!regex || !abbreviation) return escapeTemplate;
  // After an expression, `$1` is a group and `$$1` is the text.
  return (text) => escapeTemplate(text).replace(/\$(?=[1-9])/g, () => "$$");
}
