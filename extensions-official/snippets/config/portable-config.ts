import { type Config, type Json, type JsonObject, TabextError } from "@tabext/sdk";
import { isList, isObject, isSame } from "../storage/json.ts";
import { editsBetween } from "./config-edits.ts";
import { isSet } from "./read-config.ts";
import { sparingSecrets, withoutSecrets } from "./secrets.ts";

/** The part of `config.json` that backups and sync carry. Commands stay on their device. */
export type PortableConfig = {
  trigger?: Json | undefined;
  providers?: Json | undefined;
  settings: JsonObject;
  snippets: readonly Json[];
  app_snippets: readonly Json[];
};

export const CARRIED_KEYS = [
  "trigger",
  "providers",
  "settings",
  "snippets",
  "app_snippets",
] as const;

/** Each device has a network of its own. */
const DEVICE_SETTING = /^(no_)?proxy$/i;

function portableSettings(settings: JsonObject): JsonObject {
  const shared = Object.entries(settings).filter(([name]) => !DEVICE_SETTING.test(name));
  return withoutSecrets(Object.fromEntries(shared));
}

/** Names a part of the wrong shape. {@link toPortable} would take that part for an empty one. */
export function shapeFault({ settings, snippets, app_snippets }: JsonObject): string | undefined {
  const isNoList = (value: Json | undefined): boolean => isSet(value) && !isList(value);
  if (isSet(settings) && !isObject(settings)) return '"settings" must be an object';
  if (isNoList(snippets)) return '"snippets" must be a list';
  if (isNoList(app_snippets)) return '"app_snippets" must be a list';
  const apps = isList(app_snippets) ? app_snippets.filter(isObject) : [];
  if (apps.some((app) => isNoList(app["snippets"]))) return `an app's "snippets" must be a list`;
  return undefined;
}

export function toPortable(config: JsonObject): PortableConfig {
  const { trigger, providers, settings, snippets, app_snippets } = config;
  return {
    trigger: trigger ?? undefined,
    providers: providers ?? undefined,
    settings: isObject(settings) ? portableSettings(settings) : {},
    snippets: isList(snippets) ? snippets : [],
    app_snippets: isList(app_snippets) ? app_snippets : [],
  };
}

/** The user's file as it stands. */
export interface UserConfig {
  exists: boolean;
  portable: PortableConfig;
  /** Edits the file in place until it holds `wanted`. */
  changeTo(wanted: PortableConfig): Promise<void>;
}

/** Rejects while the file is broken: its snippets would seem to have been deleted. */
export async function readUserConfig(config: Config): Promise<UserConfig> {
  const sections = await Promise.all(CARRIED_KEYS.map((key) => config.get(key)));
  const written = Object.fromEntries(
    CARRIED_KEYS.map((key, index) => [key, sections[index]?.user]),
  );
  const fault = shapeFault(written);
  const broken = sections.find(({ userFile }) => userFile.broken || fault !== undefined);
  if (broken) {
    const problem = fault === undefined ? "has an error" : `has an error: ${fault}`;
    const remedy = "Mend it first, or move it away to have it written anew.";
    throw new TabextError("invalid", `${broken.userFile.path} ${problem}. ${remedy}`);
  }
  const portable = toPortable(written);

  async function changeTo(wanted: PortableConfig): Promise<void> {
    const edits = CARRIED_KEYS.flatMap((key) => {
      const inPlace = editsBetween([key], portable[key], wanted[key]);
      const hasPlace = key === "settings" ? isObject(written[key]) : isList(written[key]);
      return hasPlace || inPlace.length === 0 ? inPlace : [{ path: [key], value: wanted[key] }];
    });
    if (edits.length === 0) return;
    // The edits name entries by position, and a long merge leaves time for a save by hand.
    if (!isSame(portable, (await readUserConfig(config)).portable)) {
      throw new TabextError("failed", "config.json was saved meanwhile. Try again.");
    }
    await config.edit(await sparingSecrets(config, edits));
  }

  return { exists: sections.some(({ userFile }) => userFile.exists), portable, changeTo };
}
