import { type Json, TabextError } from "@tabext/sdk";
import type { Host } from "../../app/host.ts";
import { checked, type Rule } from "../../config/rules.ts";
import {
  APP_INSERTION_RULE,
  INSERTION_RULES,
  SETTING_RULES,
  TOP_LEVEL_RULES,
} from "../../config/settings.ts";
import { objectionTo } from "../../contributions/hotkeys.ts";
import { os } from "../../os/current.ts";
import { writeAtomically } from "../../storage/atomic-write.ts";
import type { Statistics } from "../protocol/window.ts";
import type { Handlers } from "../server/page-link.ts";
import type { WindowContext } from "./context.ts";
import { overviewOf } from "./overview.ts";

const MOST_USES_LISTED = 100;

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
async function configure(
  host: Host,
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
  const objection = setting === "hotkeys" && objectionTo(host, name, value?.toString());
  if (objection) throw new TabextError("invalid", objection);
  await host.configuration.edit([{ path, value }]);
}

function statisticsOf({ usage }: Host): Statistics {
  const uses = usage.list().sort((one, other) => other.count - one.count);
  const { count, keystrokesSaved } = usage.total();
  return { uses: count, keystrokesSaved, items: uses.slice(0, MOST_USES_LISTED) };
}

/** The calls behind Settings, Statistics and the first run. */
export function settingCalls(context: WindowContext): Handlers {
  const { host, status, onboarding } = context;
  return {
    overview: () => overviewOf(context),
    configure: ({ path, value }) => configure(host, path, value),
    setPaused: (paused) => void (status.paused = paused),
    finishWelcome: () => onboarding.finish(),
    capabilities: () => onboarding.capabilities(),
    mend: ({ name }) => status.desktop?.mend?.(name),
    systemSetup: async () => (await os.setup(writeAtomically)).status(),
    setStartAtLogin: async (isOn) => (await os.setup(writeAtomically)).setStartAtLogin(isOn),
    setFileTypes: async (isOn) => (await os.setup(writeAtomically)).setFileTypes(isOn),
    hasProxyPassword: () => host.proxyPassword.has(host.http.proxy("https:")),
    setProxyPassword: (password) => host.proxyPassword.set(host.http.proxy("https:"), password),
    statistics: () => statisticsOf(host),
    clearStatistics: () => host.usage.clear(),
  };
}
