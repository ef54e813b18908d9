import type { ConfigLayer, ConfigPath, Json, Problem } from "@tabext/sdk";
import type { Ajv } from "ajv";
import type { ConfigFile } from "./config-file.ts";
import { isObject } from "./jsonc.ts";
import {
  DEFAULT_TRIGGER,
  PROJECT_SETTINGS,
  type Rule,
  SETTING_RULES,
  type Settings,
  TOP_LEVEL_RULES,
} from "./settings.ts";

/** The keys that the host itself reads from one file. A faulty one is left out, and reported. */
export interface HostKeys {
  trigger: string | undefined;
  providers: readonly string[] | undefined;
  settings: Partial<Settings>;
  problems: Problem[];
}

const RULES_BY_NAME = new Map(Object.entries(SETTING_RULES));

let loadedAjv: Promise<Ajv> | undefined;

async function loadAjv(): Promise<Ajv> {
  const { default: Validator } = await import("ajv");
  return new Validator({ meta: false, validateSchema: false, code: { optimize: false } });
}

/** `TopLeft` and `top_left` both mean `top-left`. */
function respell(value: Json, rule: Rule): Json {
  const bare = (text: string): string => text.replace(/[-_ ]/g, "").toLowerCase();
  if (typeof value !== "string") return value;
  return rule.enum?.find((allowed) => bare(allowed) === bare(value)) ?? value;
}

/** Gives the value as it should be spelled, or `undefined` if it breaks its rule. */
export async function checked(value: Json, rule: Rule): Promise<Json | undefined> {
  const ajv = await (loadedAjv ??= loadAjv());
  const respelled = respell(value, rule);
  return ajv.validate(rule, respelled) ? respelled : undefined;
}

export async function readHostKeys(file: ConfigFile, layer: ConfigLayer): Promise<HostKeys> {
  const problems: Problem[] = [];
  const report = (severity: Problem["severity"], path: ConfigPath, message: string): void => {
    problems.push({ severity, message, ...file.placeOf(path) });
  };

  async function read(
    path: ConfigPath,
    value: Json | undefined,
    rule: Rule,
  ): Promise<Json | undefined> {
    if (value === undefined || value === null) return undefined;
    const result = await checked(value, rule);
    if (result === undefined) {
      report("error", path, `"${path.at(-1)}" must be ${rule.description}, so it is ignored.`);
    }
    return result;
  }

  const top: Record<string, Json | undefined> = {};
  for (const [key, rule] of Object.entries(TOP_LEVEL_RULES)) {
    const value = file.get(key);
    // Most files hold nothing else for the host, and these two spare a cold start the validator.
    const isPlain =
      key === "settings" ? isObject(value) : value === DEFAULT_TRIGGER && key === "trigger";
    top[key] = isPlain ? value : await read([key], value, rule);
  }

  const settings: Record<string, Json> = {};
  if (top["include_paths"]) settings["include_paths"] = top["include_paths"];
  for (const [written, value] of Object.entries(top["settings"] ?? {})) {
    const [name, path] = [written.toLowerCase(), ["settings", written]];
    const rule = RULES_BY_NAME.get(name);
    if (rule === undefined) {
      report("warning", path, `"${written}" is no setting of Tabext, so it is ignored.`);
    } else if (layer === "project" && !PROJECT_SETTINGS.includes(name)) {
      report("warning", path, `A project cannot set "${written}", so it is ignored.`);
    } else {
      const result = value === "" ? undefined : await read(path, value, rule);
      if (result !== undefined) settings[name] = result;
    }
  }

  // Each value has passed the rule for its key.
  const { trigger, providers } = top as Partial<HostKeys>;
  return { trigger, providers: providers?.map((id) => id.toLowerCase()), settings, problems };
}
