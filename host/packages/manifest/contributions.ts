import type { ConfigPath, SettingDeclaration } from "@tabext/sdk";
import { findFile } from "../files/paths.ts";
import { needsCode } from "../macro-table.ts";
import type { Manifest, PackageFiles } from "../package.ts";
import type { Config } from "./config.ts";
import type { Reporter } from "./document.ts";

type Contributions = Pick<
  Manifest,
  "entry" | "macros" | "sources" | "scopes" | "commands" | "views"
>;

function refuseRepeats(key: string, names: readonly string[], report: Reporter): void {
  const seen = new Set<string>();
  for (const [index, name] of names.entries()) {
    if (seen.has(name)) report.fail([key, index], `"${name}" is declared twice under "${key}".`);
    seen.add(name);
  }
}

/** What a package offers through the SDK, with each file that it names found. */
export function readContributions(
  config: Config,
  files: PackageFiles,
  report: Reporter,
): Contributions {
  const fileAt = (path: ConfigPath, reference: string): string =>
    findFile(files, reference) ?? report.fail(path, `The package has no file "${reference}".`);

  const { sources = [], scopes = [], commands = [], settings = [] } = config;
  const entry = config.main === undefined ? undefined : fileAt(["main"], config.main);
  const macros = (config.macros ?? []).map((each) =>
    typeof each === "string" ? { name: each } : each,
  );
  const views = (config.views ?? []).map((view, index) => ({
    ...view,
    script: fileAt(["views", index, "script"], view.script),
    style: view.style && fileAt(["views", index, "style"], view.style),
  }));

  const named = { macros, scopes, sources, commands, views, settings };
  for (const [key, declarations] of Object.entries(named)) {
    const names = declarations.map((each) => ("id" in each ? each.id : each.name));
    refuseRepeats(key, names, report);
  }
  const withCode = { macros: macros.filter(needsCode), sources, commands };
  for (const [key, list] of Object.entries(withCode)) {
    if (entry === undefined && list.length > 0) {
      report.fail([key], `"${key}" need code. Name its file with "main".`);
    }
  }
  return { entry, macros, sources, scopes, commands, views };
}

function settingFault(
  setting: SettingDeclaration,
  permissions: readonly string[],
): string | undefined {
  const { name, default: preset, range, values, topLevel } = setting;
  if (!/^[a-z][a-z0-9_]*$/.test(name)) return "must be named in lower-case letters, digits and _";
  if (range && !(typeof preset === "number" && preset >= range[0] && preset <= range[1])) {
    return 'needs a number in its "range" as its default';
  }
  if (values && !values.some((value) => value === preset)) {
    return 'needs one of its "values" as its default';
  }
  // Settings need no permission to read, while any other key of config.json does.
  if (topLevel && !permissions.includes(`config:${name}`)) {
    return `needs the permission config:${name} to stand at the top level`;
  }
  return undefined;
}

export function readSettings(
  declared: readonly SettingDeclaration[],
  permissions: readonly string[],
  report: Reporter,
): readonly SettingDeclaration[] {
  for (const [index, setting] of declared.entries()) {
    const fault = settingFault(setting, permissions);
    if (fault) report.fail(["settings", index], `The setting "${setting.name}" ${fault}.`);
  }
  return declared;
}
