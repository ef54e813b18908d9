import type { ScopeDeclaration } from "@tabext/sdk";

/** A scope whose `sources` are full ids, `extension/id`. */
export type Scope = ScopeDeclaration;

/** What the text after the trigger asks for. */
export type Query =
  | { mode: "browse"; text: "" }
  /** With `mayBeProse`, its words were typed in an app, perhaps after an abandoned trigger. */
  | { mode: "search"; text: string; mayBeProse?: boolean }
  /** `scope` is the one that the word names exactly, whose items are listed under the scopes. */
  | { mode: "scopes"; text: string; scope: Scope | undefined }
  | { mode: "scoped"; text: string; scope: Scope };

const LONGEST_QUERY = 200;
const MOST_WORDS = 4;

function findScope(scopes: readonly Scope[], word: string): Scope | undefined {
  const isWord = (name: string): boolean => name.toLowerCase() === word.toLowerCase();
  return (
    scopes.find(({ name }) => isWord(name)) ?? scopes.find(({ aliases }) => aliases?.some(isWord))
  );
}

export function parseQuery(typed: string, scopes: readonly Scope[]): Query {
  if (typed === "") return { mode: "browse", text: "" };
  if (!typed.startsWith("@")) return { mode: "search", text: typed };
  if (typed.startsWith("@@")) return { mode: "search", text: typed.slice(1) };

  const separator = typed.search(/[\s/]/);
  const scope = findScope(scopes, typed.slice(1, separator < 0 ? undefined : separator));
  if (scope && separator >= 0) return { mode: "scoped", scope, text: typed.slice(separator + 1) };
  return { mode: "scopes", text: typed.slice(1), scope };
}

/** What the popup makes of a query, which unlike the palette's stands in the user's own text. */
export function parseQueryInApp(typed: string, scopes: readonly Scope[], continued = ""): Query {
  const query = parseQuery(typed, scopes);
  return query.mode === "search" && mayBeProse(typed, continued)
    ? { ...query, mayBeProse: true }
    : query;
}

export function isProse(query: Query): boolean {
  return query.mode === "search" && query.mayBeProse === true;
}

function namesScope(typed: string): boolean {
  return /^@[^@\s]/.test(typed);
}

/** A space in `continued`, which an accepted row has put at the query's start, is no word's end. */
function asWords(typed: string, continued: string): string {
  return typed.replaceAll(" ", (space, at: number) =>
    continued.startsWith(typed.slice(0, at + 1)) ? "_" : space,
  );
}

/** After a space the user may be narrowing the search, or may have gone back to writing. */
export function mayBeProse(typed: string, continued = ""): boolean {
  return !namesScope(typed) && asWords(typed, continued).includes(" ");
}

/** Outside a scope, a query is a few words with one space between them. */
export function canBeQuery(typed: string, continued = ""): boolean {
  if (typed.length > LONGEST_QUERY) return false;
  if (namesScope(typed)) return true;
  const words = asWords(typed, continued);
  return !/^@? |  |[^\S ]/.test(words) && words.split(" ").length <= MOST_WORDS;
}
