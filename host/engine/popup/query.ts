import type { ScopeDeclaration } from "@tabext/sdk";

/** A scope whose `sources` are full ids, `extension/id`. */
export type Scope = ScopeDeclaration;

/** What the text after the trigger asks for. */
export type Query =
  | { mode: "browse"; text: "" }
  | { mode: "search"; text: string }
  /** `scope` is the one that the word names exactly, whose items are listed under the scopes. */
  | { mode: "scopes"; text: string; scope: Scope | undefined }
  | { mode: "scoped"; text: string; scope: Scope };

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

/** A space ends a query, but not one that names a scope. */
export function closesOnSpace(typed: string): boolean {
  return !/^@[^@\s]/.test(typed);
}
