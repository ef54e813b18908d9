import type { ConfigLayer, ConfigPath, Json, Problem, SettingDeclaration } from "@tabext/sdk";
import { closest, distance } from "fastest-levenshtein";
import type { ConfigFile } from "./config-file.ts";
import { isObject } from "./jsonc.ts";
import { readAppInsertion } from "./read-app-insertion.ts";
import { checked, type Rule, ruleOf } from "./rules.ts";
import {
  DEFAULT_SETTINGS,
  DEFAULT_TRIGGER,
  LATER_SETTINGS,
  PROJECT_SETTINGS,
  SETTING_RULES,
  type Settings,
  TOP_LEVEL_RULES,
} from "./settings.ts";

/** Such as `$schema` and `_comment`. */
const REMARK = /^[$_#/]/;
const MOST_UNKNOWN_KEYS = 20;
/** The share of a key's letters that may be wrong. */
const TOLERANCE = 1 / 3;
const LONGEST_KEY = 100;

/** The keys that the host itself reads from one file. A faulty one is left out, and reported. */
export interface HostKeys {
  trigger: string | undefined;
  providers: readonly string[] | undefined;
  settings: Record<string, Json>;
  problems: Problem[];
}

interface KnownSetting extends Partial<
  Pick<SettingDeclaration, "default" | "project" | "topLevel">
> {
  rule: Rule;
}

export type KnownSettings = ReadonlyMap<string, KnownSetting>;

/** The host's own settings and those of extensions, by name. Of two with one name the first holds. */
export function knownSettings(declared: readonly SettingDeclaration[]): KnownSettings {
  const known = new Map<string, KnownSetting>();
  for (const [name, rule] of Object.entries(SETTING_RULES)) {
    known.set(name, { rule, project: PROJECT_SETTINGS.includes(name) });
  }
  for (const setting of declared) {
    const isFree = !known.has(setting.name) || yields(known, setting.name);
    if (isFree) known.set(setting.name, { ...setting, rule: ruleOf(setting) });
  }
  return known;
}

/** The name is still the host's, but only for as long as no extension declares it. */
function yields(known: KnownSettings, name: string): boolean {
  return LATER_SETTINGS.some((later) => later === name && isHosts(known, later));
}

function isHosts(known: KnownSettings, name: keyof Settings): boolean {
  return known.get(name)?.rule === SETTING_RULES[name];
}

/** The settings as the host takes them: at their defaults where an extension has the name. */
export function hostsOwn(settings: Settings, known: KnownSettings): Settings {
  const taken = LATER_SETTINGS.filter((name) => !isHosts(known, name));
  return {
    ...settings,
    ...Object.fromEntries(taken.map((name) => [name, DEFAULT_SETTINGS[name]])),
  };
}

export function defaultsOf(known: KnownSettings): typeof DEFAULT_SETTINGS {
  const declared = [...known].filter(([, setting]) => setting.default !== undefined);
  const defaults = declared.map(([name, setting]) => [name, setting.default]);
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(defaults) };
}

/** A sentence to follow a warning, if one of the known keys was probably meant. */
function suggestKey(written: string, known: readonly string[]): string {
  const key = written.slice(0, LONGEST_KEY).toLowerCase();
  const nearest = closest(key, known);
  const isNear = distance(key, nearest) <= Math.ceil(nearest.length * TOLERANCE);
  return isNear ? ` Did you mean "${nearest}"?` : "";
}

export async function readHostKeys(
  file: ConfigFile,
  layer: ConfigLayer,
  known: KnownSettings,
  extensionKeys: readonly string[],
): Promise<HostKeys> {
  const problems: Problem[] = [];
  const settings: Record<string, Json> = {};

  function ignore(severity: Problem["severity"], path: ConfigPath, cause: string, hint = ""): void {
    const message = `${cause}, so it is ignored.${hint}`;
    problems.push({ severity, message, ...file.placeOf(path) });
  }

  const topKeys = [...Object.keys(TOP_LEVEL_RULES), ...extensionKeys].map((key) =>
    key.toLowerCase(),
  );

  function warnOfUnknownKeys(): void {
    const isUnknown = (key: string): boolean =>
      !REMARK.test(key) && !topKeys.includes(key.toLowerCase());
    for (const key of file.keys.filter(isUnknown).slice(0, MOST_UNKNOWN_KEYS)) {
      const isSetting = known.has(key.toLowerCase());
      const hint = isSetting ? ' It belongs in "settings".' : suggestKey(key, topKeys);
      ignore("warning", [key], `Nothing reads "${key}" at the top level`, hint);
    }
  }

  async function read(
    path: ConfigPath,
    value: Json | undefined,
    rule: Rule,
  ): Promise<Json | undefined> {
    if (value === undefined || value === null) return undefined;
    const result = await checked(value, rule);
    if (result === undefined) ignore("error", path, `"${path.at(-1)}" must be ${rule.description}`);
    return result;
  }

  async function readSetting(path: ConfigPath, value: Json | undefined): Promise<void> {
    const written = String(path.at(-1));
    const name = written.toLowerCase();
    const setting = known.get(name);
    if (setting === undefined) {
      const isTopKey = topKeys.includes(name);
      const hint = isTopKey ? " It belongs at the top level." : suggestKey(name, [...known.keys()]);
      ignore("warning", path, `"${written}" is no setting of Tabext`, hint);
    } else if (layer === "project" && !setting.project) {
      ignore("warning", path, `A project cannot set "${written}"`);
    } else if (value !== "") {
      const result = await read(path, value, setting.rule);
      if (name === "app_insertion" && isObject(result)) {
        settings[name] = await readAppInsertion(result, (severity, inner, message) =>
          problems.push({ severity, message, ...file.placeOf([...path, ...inner]) }),
        );
      } else if (result !== undefined) {
        settings[name] = result;
      }
    }
  }

  warnOfUnknownKeys();
  const top: Record<string, Json | undefined> = {};
  for (const [key, rule] of Object.entries(TOP_LEVEL_RULES)) {
    const value = file.get(key);
    // Most files hold nothing else for the host, and these two spare a cold start the validator.
    const isPlain =
      key === "settings" ? isObject(value) : value === DEFAULT_TRIGGER && key === "trigger";
    top[key] = isPlain ? value : await read([key], value, rule);
  }

  for (const [name, { topLevel }] of known) {
    const value = topLevel ? file.get(name) : undefined;
    if (value !== undefined) await readSetting([name], value);
  }
  for (const [written, value] of Object.entries(top["settings"] ?? {})) {
    await readSetting(["settings", written], value);
  }

  // Each value has passed the rule for its key.
  const { trigger, providers } = top as Partial<HostKeys>;
  return { trigger, providers: providers?.map((id) => id.toLowerCase()), settings, problems };
}
