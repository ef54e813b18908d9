import type { Problem } from "@tabext/sdk";
import { scriptsOf } from "../action.ts";
import { packageIcon } from "../icons.ts";
import { refuse } from "../package-error.ts";
import type { Manifest, PackageFiles } from "../package.ts";
import { isIconKey, withoutTabextKeys } from "../popclip/dialect.ts";
import { readActions } from "../popclip/read-actions.ts";
import type { PackageFormat } from "../snippet/marker.ts";
import { type ConfigFile, readConfigFile } from "./config-file.ts";
import type { Config } from "./config.ts";
import { readContributions, readSettings } from "./contributions.ts";
import { childOf, isDictionary } from "./document.ts";
import { readIdentity } from "./identity.ts";
import { userLanguage } from "./languages.ts";
import { NormalizedConfig } from "./normalize.ts";
import { readOptions } from "./options.ts";
import { readConsequences, readPermissions } from "./permissions.ts";
import { Report } from "./report.ts";
import { readSnippets } from "./snippets.ts";
import { configMismatch } from "./validate.ts";

/** What a package's name and signature say about it, before its config is read. */
export interface PackageHints {
  /** Without it, the config's marker or its being a plist decides. */
  format?: PackageFormat | undefined;
  /** A PopClip package with no identifier goes by its folder's name. */
  folderName?: string | undefined;
}

function formatOf({ file, marker }: ConfigFile, hints: PackageHints): PackageFormat {
  return hints.format ?? marker?.format ?? (/\.plist$/i.test(file) ? "popclip" : "tabext");
}

function warnOfUnknownKeys({ unknownKeys }: NormalizedConfig, report: Report): void {
  for (const path of unknownKeys) {
    if (isIconKey(path.at(-1))) continue;
    report.warn(path, `${report.nameOf(path)} is not a known key, and is ignored.`);
  }
}

/** The name in English, so that a package is the same one in every language. */
function defaultIdentifier({ document }: ConfigFile, config: Config): string {
  if (config.identifier !== undefined) return config.identifier;
  return String(childOf(new NormalizedConfig(document, "en").value, "name"));
}

/** Throws a `PackageError` unless the package loads. Problems name files inside the package. */
export async function readManifest(
  files: PackageFiles,
  hints: PackageHints,
  language = userLanguage(),
): Promise<{ manifest: Manifest; problems: Problem[] }> {
  const configFile = await readConfigFile(files);
  const { file, script } = configFile;
  const format = formatOf(configFile, hints);
  const normalized = new NormalizedConfig(configFile.document, language);
  if (!isDictionary(normalized.value)) {
    refuse('The config must be a dictionary, with "name" at least.', { file, line: 1 });
  }
  const report = new Report(file, normalized);
  const given =
    format === "popclip" ? withoutTabextKeys(normalized.value, report) : normalized.value;

  const mismatch = configMismatch(given);
  if (mismatch) {
    report.fail(mismatch.path, `${report.nameOf(mismatch.path)} ${mismatch.complaint}.`);
  }

  const config = given as Config;
  if (script !== undefined) {
    const { scriptRole } = await import("../snippet/header.ts");
    Object.assign(config, scriptRole({ file, text: script, format }, config, report));
  }
  const folderName = format === "popclip" ? hints.folderName : undefined;
  const naming = { format, defaultIdentifier: folderName ?? defaultIdentifier(configFile, config) };
  const identity = readIdentity(config, naming, report);
  const contributions = readContributions(config, files, report);
  const items = await readSnippets(config.snippets ?? [], report);
  const { warn, fail } = report;
  const { name, identifier } = identity;
  const context = { format, name, identifier, main: contributions.entry, files, warn, fail };
  const { actions, permissions: ofActions, commands } = readActions(config, context);
  const declared = readPermissions(config.permissions, report);
  const permissions = Array.from(new Set([...declared, ...ofActions])).sort();
  if (format === "tabext") warnOfUnknownKeys(normalized, report);

  const manifest: Manifest = {
    format,
    ...identity,
    icon: packageIcon(config["icon"], actions, files),
    ...contributions,
    main: contributions.entry ?? (scriptsOf(actions).length > 0 ? file : undefined),
    commands: [...contributions.commands, ...commands],
    bundled: config.bundled,
    activate: config.activate ?? "demand",
    awaited: config.awaited,
    inSettings: config["in settings"],
    permissions,
    items,
    options: readOptions(config.options ?? [], report),
    settings: readSettings(config.settings ?? [], permissions, report),
    consequences: readConsequences(config.consequences ?? {}, { identifier, permissions }, report),
    actions,
  };
  return { manifest, problems: report.problems };
}
