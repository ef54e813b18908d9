import type { Config } from "@tabext/sdk";

/** The settings that shape a listing. */
export interface Settings {
  scanDepth: number;
  ignorePatterns: readonly string[];
  includePaths: readonly string[];
  /** 0 keeps every branch. */
  maxBranchAgeDays: number;
  insertsNameOnly: boolean;
}

/** The host has checked each value, and filled in the defaults. */
export async function readSettings(config: Config): Promise<Settings> {
  const settings = await config.settings();
  const strings = (name: string): string[] => [settings[name] ?? []].flat().map(String);
  return {
    scanDepth: Number(settings["scan_depth"]),
    ignorePatterns: strings("ignore_patterns"),
    includePaths: strings("include_paths"),
    maxBranchAgeDays: Number(settings["max_branch_age_days"]),
    insertsNameOnly: settings["file_insertion_mode"] === "filenameOnly",
  };
}

/** Whether the `providers` list, where there is one, has the category. */
export async function isCategoryOn(config: Config, category: string): Promise<boolean> {
  const { user, project } = await config.get("providers");
  const providers = project ?? user;
  return !Array.isArray(providers) || providers.some((id) => String(id).toLowerCase() === category);
}
