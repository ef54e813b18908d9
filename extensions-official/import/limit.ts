import { TabextError } from "@tabext/sdk";

export const MAX_SNIPPETS = 300_000;

/** A reader calls it as soon as it knows a count, before the entries fill the memory. */
export function checkSnippetCount(count: number): void {
  if (count <= MAX_SNIPPETS) return;
  throw new TabextError("limit", "One import can hold 300,000 snippets at most.");
}
