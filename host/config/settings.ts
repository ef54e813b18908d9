import type { AppInsertion, Delivery, InsertionSettings } from "../engine/delivery.ts";
import type { PopupPosition, PopupStyle } from "../engine/popup/view.ts";
import { between, flag, oneOf, type Rule, texts } from "./rules.ts";

/** The host's own `settings` of `config.json`, under the names that the user writes. */
export interface Settings extends InsertionSettings {
  case_sensitive: boolean;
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
  /** An address, or `off`. Without it, the environment decides. */
  proxy?: string | undefined;
  no_proxy: readonly string[];
}

export const DEFAULT_TRIGGER = ";;";

export const DEFAULT_SETTINGS: Settings = {
  case_sensitive: false,
  popup_position: "auto",
  font_size: 16,
  row_padding: 7,
  row_height: 32,
  badge_palette: "minimal",
  detail_width: 270,
  material: "glass",
  excluded_apps: [],
  insert: "auto",
  key_delay: 0,
  app_insertion: {},
  hotkeys: {},
  bar: "selection",
  bar_excluded_apps: [],
  action_order: [],
  statistics: true,
  statistics_excluded_apps: [],
  statistics_keep_text: false,
  no_proxy: [],
};

export const PROJECT_SETTINGS: readonly string[] = ["case_sensitive"];

export const POSITIONS: readonly PopupPosition[] = [
  "auto",
  "top-left",
  "top-right",
  "bottom-left",
  "bottom-right",
  "center",
  "bottom-center",
];

/** They belong to this device and its user: no project, extension, backup or sync changes them. */
export const NETWORK_SETTINGS = ["proxy", "no_proxy"] as const;

/** Extensions could declare these names before the host had them, so such an extension keeps them. */
export const LATER_SETTINGS = [
  "insert",
  "key_delay",
  "app_insertion",
  ...NETWORK_SETTINGS,
] as const;

export const INSERT_METHODS: readonly Delivery["insert"][] = ["auto", "paste", "type"];
export const LONGEST_KEY_DELAY = 200;

/** The values that hold for all apps, and that an entry of `app_insertion` may have too. */
export const INSERTION_RULES: Record<keyof AppInsertion, Rule> = {
  insert: oneOf(...INSERT_METHODS),
  key_delay: between(0, LONGEST_KEY_DELAY),
};

export const APP_INSERTION_RULE: Rule = {
  type: "object",
  properties: INSERTION_RULES,
  additionalProperties: false,
  description: 'an object such as { "insert": "type", "key_delay": 5 }',
};

export const SETTING_RULES: Record<keyof Settings, Rule> = {
  case_sensitive: flag,
  popup_position: oneOf(...POSITIONS),
  font_size: between(8, 48),
  font_color: {
    type: "string",
    pattern: "^(#[0-9a-fA-F]{3,4}|#?[0-9a-fA-F]{6}|#[0-9a-fA-F]{8}|[a-zA-Z]{3,20})$",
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
  ...INSERTION_RULES,
  // Its entries are checked one by one, so that a faulty one leaves the others in force.
  app_insertion: {
    type: "object",
    description: 'an object such as { "kate": { "insert": "type" } }',
  },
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
  // With no password, since every extension may read the settings.
  proxy: {
    type: "string",
    pattern: "^(https?://)?([^\\s:/]+@)?([\\p{L}\\d._-]+|\\[[\\da-fA-F:.]+\\])(:\\d{1,5})?/?$",
    description:
      '"off", or an address such as "http://USER@proxy.example.com:3128" with no password, ' +
      'which goes into Settings or "tabext proxy-password"',
  },
  no_proxy: texts,
};

export const TOP_LEVEL_RULES: Record<string, Rule> = {
  trigger: {
    type: "string",
    pattern: "^\\S{1,8}$",
    description: "1 to 8 characters with no space",
  },
  providers: texts,
  settings: { type: "object", description: "an object" },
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
