import { type CommandCall, type CommandResult, type Json, TabextError } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { describeIgnored, faultOf, readSnippet } from "../snippet/read-snippet.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { isList, isObject } from "../storage/json.ts";
import { counted, excerpt } from "../wording.ts";
import {
  checkCount,
  findCategory,
  isLive,
  lengthFault,
  type Library,
  newCategory,
} from "./library.ts";
import { restoreDeleted } from "./recently-deleted.ts";

interface Addition {
  index: number;
  snippet: Snippet;
  categoryName: string | undefined;
}

/** Two snippets are the same when they fire alike and insert the same. */
function identityOf(snippet: Snippet): string {
  const { key, abbreviation, word_boundary, follow_case, regex, apps } = snippet;
  const { expand, url, html, plain } = snippet;
  const firing = [abbreviation ?? [key], word_boundary, follow_case, regex, apps];
  return fingerprint(JSON.stringify([...firing, expand, url, html, plain]));
}

/** A snippet's id is its identity when it was added, so it is known again after an edit. */
function addNew(
  library: Library,
  additions: readonly Addition[],
): { to: Library; duplicates: number[] } {
  const live = library.snippets.filter(isLive);
  const present = new Set(live.flatMap((snippet) => [snippet.id, identityOf(snippet)]));
  const deleted = new Set(library.snippets.filter((each) => !isLive(each)).map(({ id }) => id));
  const categories = [...library.categories];
  const snippets = [...library.snippets];
  const categoryIds = new Map<string, string>();
  const toRestore = new Set<string>();
  const duplicates: number[] = [];

  function categoryIdOf(name: string): string {
    const knownId = categoryIds.get(name);
    if (knownId !== undefined) return knownId;
    const existing = findCategory(categories, name);
    const category = existing ?? newCategory(categories, name);
    if (!existing) categories.push(category);
    categoryIds.set(name, category.id);
    return category.id;
  }

  for (const { index, snippet, categoryName } of additions) {
    const id = identityOf(snippet);
    if (present.has(id)) {
      duplicates.push(index);
      continue;
    }
    present.add(id);
    if (deleted.has(id)) toRestore.add(id);
    else snippets.push({ id, ...snippet, category: categoryName && categoryIdOf(categoryName) });
  }

  if (duplicates.length === additions.length) return { to: library, duplicates };
  checkCount(snippets.length);
  return { to: restoreDeleted({ ...library, categories, snippets }, toRestore), duplicates };
}

function categoryNameOf(entry: Json): string | undefined {
  const name = isObject(entry) ? entry["category"] : undefined;
  return (typeof name === "string" && name.trim()) || undefined;
}

type Remark = { index: number; reason: string };

function ignoredIn(entries: readonly Json[], { index, snippet }: Addition): Remark[] {
  const entry = entries[index];
  return (isObject(entry) ? describeIgnored(entry) : []).map((fault) => ({
    index,
    reason: `In the snippet "${excerpt(snippet.key, 60)}", ${fault}`,
  }));
}

/** The shared command `add`: saves many snippets in one write, and none of them twice. */
export async function addSnippets(
  { library, tabext }: Context,
  { input }: CommandCall,
): Promise<CommandResult> {
  const entries = isObject(input) ? input["snippets"] : undefined;
  if (!isList(entries)) throw new TabextError("invalid", 'Pass a list as "snippets".');
  checkCount(entries.length);

  const additions: Addition[] = [];
  const rejected: Remark[] = [];
  for (const [index, entry] of entries.entries()) {
    const snippet = readSnippet(entry);
    const reason = snippet ? lengthFault(snippet) : (await faultOf(entry)).message;
    if (reason !== undefined) rejected.push({ index, reason });
    else if (snippet) additions.push({ index, snippet, categoryName: categoryNameOf(entry) });
  }

  let duplicates: number[] = [];
  await library.update((current) => {
    const outcome = addNew(current, additions);
    duplicates = outcome.duplicates;
    return outcome.to;
  });
  const value = { added: additions.length - duplicates.length, duplicates, rejected };
  const warnings = additions.flatMap((addition) => ignoredIn(entries, addition));
  const [first, ...others] = warnings;
  if (!first) return { value };
  // A caller may know nothing of `warnings`.
  const more = others.length > 0 ? ` So it is with ${counted(others.length, "more field")}.` : "";
  await tabext.ui.notify(first.reason + more, "warning");
  return { value: { ...value, warnings } };
}
