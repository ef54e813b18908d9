import { type ExpandedText, TabextError } from "@tabext/sdk";
import type { Command } from "commander";
import type { Host } from "../app/host.ts";
import { addAppFlag, appNamed } from "../cli/flags.ts";
import { TextExpander } from "../contributions/macros/expand-text.ts";
import { looseTemplate } from "../contributions/macros/library.ts";
import { Finder } from "../contributions/sources/finder.ts";

export interface PlaceFlags {
  cwd: string;
  app?: string | undefined;
}

export function addPlaceFlags(command: Command): Command {
  command.option("--cwd <dir>", "the folder whose project to use", ".");
  return addAppFlag(command);
}

/** What keeps any of the sources that load at the start from loading. */
export function loadFailures({ catalog }: Host): string[] {
  return catalog.steadySources.flatMap(({ info, error }) =>
    error ? [`${info.title}: ${error}`] : [],
  );
}

/** Without the user's config a result would look right and be wrong, so that is a failure. */
async function loadItems(host: Host): Promise<string[]> {
  const { user } = host.configuration;
  if (user.isUnusable) throw new TabextError("invalid", `${user.path} must be mended first.`);
  await host.catalog.loadSteady();
  return loadFailures(host);
}

export interface ExpandFlags {
  app?: string | undefined;
  template?: boolean | undefined;
  now?: Date | undefined;
}

/** The work of `tabext expand`. */
export async function expand(host: Host, text: string, flags: ExpandFlags): Promise<ExpandedText> {
  const failures = await loadItems(host);
  const expander = new TextExpander(host, {
    surface: host.platform.surface,
    app: appNamed(flags.app),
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

/** The work of `tabext complete`. */
export async function complete(
  host: Host,
  query: string,
  flags: { app?: string | undefined; limit: number },
): Promise<{ completions: Completion[]; warnings: string[] }> {
  const [failures] = await Promise.all([loadItems(host), host.activateAtStart()]);
  const finder = new Finder(host, {
    app: appNamed(flags.app),
    limit: flags.limit,
    interactive: false,
    onChange: () => undefined,
  });
  finder.search(query);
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
