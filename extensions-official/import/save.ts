import type { Tabext } from "@tabext/sdk";
import * as v from "valibot";
import { describeFault, type Entry, type Findings, nameOf } from "./findings.ts";
import { type DirectiveFile, mergeDirectives, parseDirectives } from "./formats/psh.ts";
import { ALREADY_THERE, type Report } from "./report.ts";

const OWN_DIRECTIVES = "$TABEXT_HOME/snippets.toml";
/** In the order in which the Directives extension looks. It uses the first alone. */
const DIRECTIVE_FILES = [
  OWN_DIRECTIVES,
  "~/.config/psh/snippets.toml",
  "$XDG_CONFIG_HOME/psh/snippets.toml",
];
const REPLACES_STARTER =
  "It takes the place of the starter directives, such as ;;sum. Remove it from Tabext's folder to get them back.";
const OPS_ALONE = "With no namespace beside it, it would only hide the starter directives.";
const OTHER_WORDING = "Your snippets.toml has another wording for it, which stays.";
const NO_LIST = "“custom_providers” in your config.json must be a list before it can be added to.";
const REPEATED = "It repeats an earlier entry of this import, and is kept once.";
const NO_CONSENT = "It runs a command, and that needs your consent (--yes on the command line).";

const Added = v.object({
  duplicates: v.array(v.number()),
  rejected: v.array(v.object({ index: v.number(), reason: v.string() })),
});

async function askConsent(tabext: Tabext, { entries, providers }: Findings): Promise<boolean> {
  const details = [
    ...entries.flatMap(({ name, commands }) => commands.map((command) => `${name}: ${command}`)),
    ...providers.map(({ id, command }) => `@${id}: ${command}`),
  ];
  if (details.length === 0) return true;
  const { confirmed } = await tabext.ui.confirm({
    title: "Import the snippets that run commands?",
    message: "Each runs with your rights when you use it. The other snippets are imported anyway.",
    details,
    confirm: "Import them",
  });
  return confirmed;
}

async function saveSnippets(
  tabext: Tabext,
  entries: readonly Entry[],
  report: Report,
): Promise<void> {
  if (entries.length === 0) return;
  const snippets = entries.flatMap((entry) => entry.snippets);
  const answer = await tabext.commands.call("org.tabext.snippets", "add", { snippets });
  const { duplicates, rejected } = v.parse(Added, answer);
  const known = new Set(duplicates);
  const faults = new Map(rejected.map(({ index, reason }) => [index, reason]));
  const added = new Set<string>();
  let position = 0;
  for (const { name, snippets: own, warnings } of entries) {
    const indexes = own.map(() => position++);
    const errors = indexes.flatMap((index) => faults.get(index) ?? []);
    const isNew = indexes.some((index) => !known.has(index) && !faults.has(index));
    const signatures = own.map((each) =>
      JSON.stringify([each["abbreviation"] ?? each["key"], each["expand"]]),
    );
    if (isNew) {
      for (const signature of signatures) added.add(signature);
    } else if (errors.length > 0 || !signatures.every((signature) => added.has(signature))) {
      report.skipped.push({ name, reason: errors[0] ?? ALREADY_THERE });
      continue;
    }
    report.imported += 1;
    for (const reason of isNew ? [...warnings, ...errors] : [REPEATED])
      report.warnings.push({ name, reason });
  }
}

async function saveProviders(
  tabext: Tabext,
  providers: Findings["providers"],
  report: Report,
): Promise<void> {
  if (providers.length === 0) return;
  const { user } = await tabext.config.get("custom_providers");
  const own = user ?? [];
  if (!Array.isArray(own)) {
    for (const { id } of providers) report.skipped.push({ name: `@${id}`, reason: NO_LIST });
    return;
  }
  const ids = own.map((provider) => nameOf(provider, ["id"], ""));
  for (const { id, definition } of providers) {
    if (ids.includes(id)) {
      report.skipped.push({ name: `@${id}`, reason: ALREADY_THERE });
      continue;
    }
    await tabext.config.edit([{ path: ["custom_providers", ids.length], value: definition }]);
    ids.push(id);
    report.imported += 1;
  }
}

/** The directives in force. psh's own file counts, since a file in Tabext's home would hide it. */
async function currentDirectives({ files }: Tabext): Promise<DirectiveFile | undefined> {
  for (const path of DIRECTIVE_FILES) {
    if (await files.stat(path)) return parseDirectives(await files.readText(path));
  }
  return undefined;
}

async function saveDirectives(
  tabext: Tabext,
  incoming: DirectiveFile,
  report: Report,
): Promise<void> {
  const current = await currentDirectives(tabext);
  if (!current && incoming.snippet.length === 0) {
    for (const op of Object.keys(incoming.global.ops)) {
      report.skipped.push({ name: `op ${op}`, reason: OPS_ALONE });
    }
    return;
  }
  const { merged, added, same, clashing } = mergeDirectives(current, incoming);
  if (merged !== current) await tabext.files.write(OWN_DIRECTIVES, merged.text);
  if (!current) report.warnings.push({ name: "snippets.toml", reason: REPLACES_STARTER });
  report.imported += added.length;
  for (const name of same) report.skipped.push({ name, reason: ALREADY_THERE });
  for (const name of clashing) report.skipped.push({ name, reason: OTHER_WORDING });
}

/** Puts each finding where it works: the library, `config.json` or `snippets.toml`. */
export async function save(tabext: Tabext, findings: Findings): Promise<Report> {
  const report: Report = { imported: 0, skipped: [...findings.skipped], warnings: [] };
  const { entries, providers } = findings;
  if (await askConsent(tabext, findings)) {
    await saveSnippets(tabext, entries, report);
    await saveProviders(tabext, providers, report);
  } else {
    const refused = entries.filter(({ commands }) => commands.length > 0);
    const harmless = entries.filter(({ commands }) => commands.length === 0);
    const names = [...refused.map(({ name }) => name), ...providers.map(({ id }) => `@${id}`)];
    for (const name of names) report.skipped.push({ name, reason: NO_CONSENT });
    await saveSnippets(tabext, harmless, report);
  }
  // A file of ops alone needs the namespaces of the others to be there.
  const directiveFiles = findings.directiveFiles.toSorted(
    (a, b) => Number(a.snippet.length === 0) - Number(b.snippet.length === 0),
  );
  for (const file of directiveFiles) {
    await saveDirectives(tabext, file, report).catch((error: unknown) => {
      const reason = `Your own snippets.toml cannot be added to. ${describeFault(error)}`;
      for (const { namespace } of file.snippet) report.skipped.push({ name: namespace, reason });
    });
  }
  return report;
}
