import { type App, type ExpandedText, TabextError } from "@tabext/sdk";
import { TextExpander, type TextParts } from "../contributions/macros/expand-text.ts";
import { looseTemplate } from "../contributions/macros/library.ts";
import { Finder, type FinderParts } from "../contributions/sources/finder.ts";
import { activate } from "../extensions/activation.ts";
import type { Frontend } from "../extensions/frontend.ts";

export interface SearchParts extends TextParts, FinderParts {
  frontend(): Frontend;
}

/** Without the user's config a result would look right and be wrong, so that is a failure. */
async function loadItems(parts: SearchParts): Promise<string[]> {
  const { user } = parts.configuration;
  if (user.isUnusable) throw new TabextError("invalid", `${user.path} must be mended first.`);
  await parts.catalog.loadSteady();
  return parts.catalog.loadFailures;
}

export const NOT_AN_INSTANT = "It must be an ISO date or time, such as 2026-03-09T14:05:00.";

/** Reads an ISO 8601 instant. Without a zone it is local, a bare date too. */
export function readInstant(text: string): Date | undefined {
  const [, day, time = "T00:00"] = /^(\d{4}-\d\d-\d\d)([T ]\d\d:\d\d.*)?$/.exec(text) ?? [];
  const date = new Date(`${day}T${time.slice(1)}`);
  // JavaScript would take 30 February for a day in March.
  const isRealDay =
    !Number.isNaN(date.getTime()) && new Date(String(day)).toISOString().startsWith(String(day));
  return isRealDay ? date : undefined;
}

export interface ExpandFlags {
  app?: App | undefined;
  template?: boolean | undefined;
  now?: Date | undefined;
}

/** Replaces the keys in a text, or else runs it as one abbreviation or a template. */
export async function expand(
  parts: SearchParts,
  text: string,
  flags: ExpandFlags,
): Promise<ExpandedText> {
  const failures = await loadItems(parts);
  const expander = new TextExpander(parts, {
    frontend: parts.frontend(),
    app: flags.app,
    now: flags.now,
  });

  async function abbreviationOnItsLine(): Promise<ExpandedText | undefined> {
    const [, line, end = ""] = /^([^\n]*?)(\r?\n)$/.exec(text) ?? [];
    const result = line ? await expander.abbreviation(line) : undefined;
    return result && { ...result, text: result.text + end };
  }

  const result = flags.template
    ? await expander.item(looseTemplate(text))
    : ((await expander.abbreviation(text)) ??
      (await abbreviationOnItsLine()) ??
      (await expander.text(text)));
  return { text: result.text, warnings: [...failures, ...result.warnings] };
}

export interface Completion {
  key: string;
  label: string;
  description: string;
  /** The sidebar's category. */
  source: string;
  extension: string;
  kind: string | undefined;
  abbreviation: string | undefined;
  /** A template stands as written: listing runs no macro. */
  text?: string | undefined;
  url?: string | undefined;
  warnings: readonly string[] | undefined;
}

/** What the popup would list for a query. */
export async function complete(
  parts: SearchParts,
  query: string,
  flags: { app?: App | undefined; limit: number },
): Promise<{ completions: Completion[]; warnings: string[] }> {
  const [failures] = await Promise.all([
    loadItems(parts),
    activate(parts.registry.extensions, "start"),
  ]);
  const finder = new Finder(parts, {
    app: flags.app,
    limit: flags.limit,
    interactive: false,
    onChange: () => undefined,
  });
  finder.search(query);
  finder.needAllRows();
  await finder.settled();
  const completions = finder.choices().map(({ entry: { item, source } }) => ({
    key: item.key,
    label: item.label ?? item.key,
    description: item.description ?? "",
    source: source.category,
    extension: source.extension,
    kind: item.kind,
    abbreviation: item.abbreviation,
    ...(item.url === undefined ? { text: item.template ?? item.text ?? "" } : { url: item.url }),
    warnings: item.warnings,
  }));
  const warnings = [...new Set([...failures, ...finder.errors()])];
  finder.close();
  return { completions, warnings };
}
