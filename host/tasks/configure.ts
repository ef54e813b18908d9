import { type Json, TabextError } from "@tabext/sdk";
import type { Configuration } from "../config/configuration.ts";
import { checked, type Rule } from "../config/rules.ts";
import {
  APP_INSERTION_RULE,
  INSERTION_RULES,
  SETTING_RULES,
  TOP_LEVEL_RULES,
} from "../config/settings.ts";
import type { HotkeyTable } from "../contributions/hotkeys.ts";

const RULES = new Map<string, Rule | undefined>([
  ["trigger", TOP_LEVEL_RULES["trigger"]],
  ...Object.entries(SETTING_RULES).map(([name, rule]) => [`settings.${name}`, rule] as const),
  ["settings.hotkeys", { type: "string", description: "a key combo" }],
]);

const APP_VALUE_RULES = new Map(Object.entries(INSERTION_RULES));

function ruleAt(path: readonly string[]): Rule | undefined {
  const setting = path.slice(0, 2).join(".");
  if (setting !== "settings.app_insertion") return RULES.get(setting);
  // It is changed an app or a value at a time, which leaves the other entries as they are written.
  const [app = "", name, ...deeper] = path.slice(2);
  if (app.trim() === "" || deeper.length > 0) return undefined;
  return name === undefined ? APP_INSERTION_RULE : APP_VALUE_RULES.get(name);
}

/** A value that the host would ignore on reading is never written. */
export async function configure(
  parts: { hotkeys: HotkeyTable; configuration: Configuration },
  path: readonly string[],
  given: Json | undefined,
): Promise<void> {
  const rule = ruleAt(path);
  if (!rule) throw new TabextError("invalid", `${path.join(".")} is no setting.`);
  const value = given === undefined ? undefined : await checked(given, rule);
  if (given !== undefined && value === undefined) {
    throw new TabextError("invalid", `It must be ${rule.description}.`);
  }
  const [, setting, name = ""] = path;
  const objection = setting === "hotkeys" && parts.hotkeys.objectionTo(name, value?.toString());
  if (objection) throw new TabextError("invalid", objection);
  await parts.configuration.edit([{ path, value }]);
}
