import { readFileSync } from "node:fs";
import { join } from "node:path";

export const DATA = "data/org.tabext.snippets/files";
export const LIBRARY = `${DATA}/library.json`;

/** The files of a user whose library holds these snippets. A snippet's id defaults to its key. */
export function withLibrary(snippets, categories = []) {
  const entries = snippets.map((snippet) => ({ id: snippet.key, ...snippet }));
  return { [LIBRARY]: { version: 1, categories, snippets: entries } };
}

export const readHome = (user, name) => readFileSync(join(user.home, name), "utf8");
export const libraryOf = (user) => JSON.parse(readHome(user, LIBRARY));
export const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
