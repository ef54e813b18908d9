import type { Item } from "@tabext/sdk";
import type { SnippetConfig } from "./config.ts";
import { isDictionary } from "./document.ts";
import type { Report } from "./report.ts";
import { snippetValidator } from "./validate.ts";

/** A snippet works without these, so a faulty one costs only itself. */
const DISPENSABLE_FIELDS = ["insert", "key_delay"];

async function regexFault(pattern: string): Promise<string | undefined> {
  const { RE2JS, RE2JSException } = await import("re2js");
  try {
    RE2JS.compile(pattern);
    return undefined;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    return `has a faulty abbreviation (${error.message})`;
  }
}

async function faultOf(snippet: SnippetConfig): Promise<string | undefined> {
  const { key, expand, url, regex, abbreviation } = snippet;
  if (key.trim() === "") return "has an empty key";
  if (expand === undefined && url === undefined) return 'needs "expand" or "url"';
  if (expand !== undefined && url !== undefined) return 'has both "expand" and "url"';
  return regex && abbreviation ? regexFault(abbreviation) : undefined;
}

function toItem(snippet: SnippetConfig): Item {
  const { key, label, description, url, html, abbreviation, regex, icon, keywords } = snippet;
  return {
    key,
    label,
    description,
    ...(snippet.plain ? { text: snippet.expand } : { template: snippet.expand }),
    url,
    urlIsTemplate: url !== undefined && !snippet.plain ? true : undefined,
    html,
    abbreviation: abbreviation || undefined,
    wordBoundary: snippet.word_boundary,
    followCase: snippet.follow_case,
    regex,
    insert: snippet.insert,
    keyDelay: snippet.key_delay,
    icon: icon ?? undefined,
    keywords: typeof keywords === "string" ? keywords.split(/[\s,]+/).filter(Boolean) : keywords,
  };
}

function withoutFaultyFields(entry: unknown, index: number, report: Report): unknown {
  if (!isDictionary(entry)) return entry;
  const kept = { ...entry };
  for (const name of DISPENSABLE_FIELDS.filter((each) => each in entry)) {
    const mismatch = snippetValidator()({ key: "", [name]: entry[name] });
    if (mismatch === undefined) continue;
    const path = ["snippets", index, name];
    report.warn(path, `${report.nameOf(path)} ${mismatch.complaint}, so it is ignored.`);
    delete kept[name];
  }
  return kept;
}

/** A bad snippet is reported with its line and left out, and the others load. */
export async function readSnippets(snippets: readonly unknown[], report: Report): Promise<Item[]> {
  const findMismatch = snippetValidator();
  const items: Item[] = [];
  const keys = new Set<string>();
  for (const [index, written] of snippets.entries()) {
    const entry = withoutFaultyFields(written, index, report);
    const mismatch = findMismatch(entry);
    if (mismatch) {
      const path = ["snippets", index, ...mismatch.path];
      const cause = `${report.nameOf(path)} ${mismatch.complaint}`;
      report.skip(path, `${cause}, so this snippet is left out.`);
      continue;
    }
    const snippet = entry as SnippetConfig;
    const fault = await faultOf(snippet);
    if (fault !== undefined) {
      report.skip(["snippets", index], `The snippet "${snippet.key}" ${fault}, and is left out.`);
      continue;
    }
    if (keys.has(snippet.key)) {
      report.warn(["snippets", index], `An earlier snippet has the key "${snippet.key}" too.`);
    }
    keys.add(snippet.key);
    items.push(toItem(snippet));
  }
  return items;
}
