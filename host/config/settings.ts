import type { PopupPosition, PopupStyle } from "../engine/popup-view.ts";

/** The `settings` of `config.json`, under the names that the user writes. */
export interface Settings {
  case_sensitive: boolean;
  scan_depth: number;
  ignore_patterns: readonly string[];
  include_paths: readonly string[];
  max_branch_age_days: number;
  file_insertion_mode: "projectRelative" | "filenameOnly";
  popup_position: PopupPosition;
  font_size: number;
  font_color?: string;
  row_padding: number;
  row_height: number;
  badge_palette: PopupStyle["badgePalette"];
  popup_width?: number;
  detail_width: number;
  material: PopupStyle["material"];
  appearance?: "dark" | "light";
  excluded_apps: readonly string[];
  /** By a command's id. An empty combo turns its hotkey off. */
  hotkeys: Readonly<Record<string, string>>;
  bar: "selection" | "hotkey" | "off";
  bar_excluded_apps: readonly string[];
  action_order: readonly string[];
  statistics: boolean;
  statistics_excluded_apps: readonly string[];
  statistics_keep_text: boolean;
}

export const DEFAULT_TRIGGER = ";;";

export const DEFAULT_SETTINGS: Settings = {
  case_sensitive: false,
  scan_depth: 5,
  ignore_patterns: ["node_modules", ".git", "dist", "build"],
  include_paths: [],
  max_branch_age_days: 90,
  file_insertion_mode: "projectRelative",
  popup_position: "auto",
  font_size: 16,
  row_padding: 7,
  row_height: 32,
  badge_palette: "minimal",
  detail_width: 270,
  material: "glass",
  excluded_apps: [],
  hotkeys: {},
  bar: "selection",
  bar_excluded_apps: [],
  action_order: [],
  statistics: true,
  statistics_excluded_apps: [],
  statistics_keep_text: false,
};

export const PROJECT_SETTINGS: readonly string[] = [
  "case_sensitive",
  "scan_depth",
  "ignore_patterns",
  "include_paths",
  "max_branch_age_days",
];

/** A JSON Schema, with the words that tell a user what fits it. */
export interface Rule {
  description: string;
  enum?: readonly string[];
  [keyword: string]: unknown;
}

const flag: Rule = { type: "boolean", description: "true or false" };
const texts: Rule = { type: "array", items: { type: "string" }, description: "a list of texts" };

function between(minimum: number, maximum: number): Rule {
  return {
    type: "number",
    minimum,
    maximum,
    description: `a number from ${minimum} to ${maximum}`,
  };
}

function oneOf(...values: string[]): Rule {
  return { enum: values, description: `one of ${values.join(", ")}` };
}

export const POSITIONS: readonly PopupPosition[] = [
  "auto",
  "top-left",
  "top-right",
  "bottom-left",
  "bottom-right",
  "center",
  "bottom-center",
];

export const SETTING_RULES: Record<keyof Settings, Rule> = {
  case_sensitive: flag,
  scan_depth: between(0, 100),
  ignore_patterns: texts,
  include_paths: texts,
  max_branch_age_days: between(0, 100_000),
  file_insertion_mode: oneOf("projectRelative", "filenameOnly"),
  popup_position: oneOf(...POSITIONS),
  font_size: between(8, 48),
  font_color: {
    type: "string",
    pattern: "^(#[0-9a-fA-F]{3,8}|[0-9a-fA-F]{6}|[a-zA-Z]{3,20})$",
    description: 'a colour such as "#e0e0e0"',
  },
  row_padding: between(0, 40),
  row_height: between(16, 100),
  badge_palette: oneOf("minimal", "pastel", "saturated"),
  popup_width: between(240, 3000),
  detail_width: between(0, 1500),
  material: oneOf("glass", "solid"),
  appearance: oneOf("dark", "light"),
  excluded_apps: texts,
  hotkeys: {
    type: "object",
    additionalProperties: { type: "string" },
    description: 'an object such as { "palette": "ctrl alt p" }',
  },
  bar: oneOf("selection", "hotkey", "off"),
  bar_excluded_apps: texts,
  action_order: texts,
  statistics: flag,
  statistics_excluded_apps: texts,
  statistics_keep_text: flag,
};

export const TOP_LEVEL_RULES: Record<string, Rule> = {
  trigger: {
    type: "string",
    pattern: "^\\S{1,8}$",
    description: "1 to 8 characters with no space",
  },
  providers: texts,
  settings: { type: "object", description: "an object" },
  include_paths: texts,
};

export function popupStyle(settings: Settings, position = settings.popup_position): PopupStyle {
  return {
    position,
    fontSize: settings.font_size,
    fontColor: settings.font_color?.replace(/^[0-9a-f]{6}$/i, "#$&"),
    rowPadding: settings.row_padding,
    rowHeight: settings.row_height,
    badgePalette: settings.badge_palette,
    width: settings.popup_width,
    detailWidth: settings.detail_width,
    material: settings.material,
    appearance: settings.appearance,
  };
}
