import type { Json, OptionValue } from "@tabext/sdk";
import type { ListedAction } from "../../contributions/actions/action-service.ts";
import type { Use } from "../../contributions/usage.ts";
import type { Capability } from "../../desktop/desktop.ts";
import type { WindowPage } from "../../extensions/dialogs.ts";
import type { OwnedProblem } from "../../extensions/problems.ts";
import type { OptionDeclaration, SignatureState } from "../../packages/package.ts";
import type { PermissionListing } from "../../tasks/permissions.ts";

export const MAX_DROP_BYTES = 64 * 1024 * 1024;

export interface ViewEntry {
  extension: string;
  id: string;
  title: string;
  icon: string | undefined;
  place: "main" | "settings";
  /** Changes when its code does. */
  revision: string;
}

export interface ExtensionEntry {
  identifier: string;
  name: string;
  version: string;
  description: string | undefined;
  icon: string | undefined;
  official: boolean;
  enabled: boolean;
  signature: SignatureState;
  publisher: string | undefined;
  hasOptions: boolean;
  inSettings: boolean;
}

export interface HotkeyEntry {
  id: string;
  title: string;
  /** Empty when it is turned off. */
  combo: string;
  isDefault: boolean;
}

/** What every page of the window needs. */
export interface Overview {
  trigger: string;
  /** The effective settings, under their names in config.json. */
  settings: Record<string, Json | undefined>;
  configPath: string;
  hotkeys: readonly HotkeyEntry[];
  views: readonly ViewEntry[];
  extensions: readonly ExtensionEntry[];
  problems: readonly OwnedProblem[];
  desktop: "running" | "paused" | "absent";
  welcomed: boolean;
  needsSetup: boolean;
  /** Whether our own windows can be see-through. */
  hasGlass: boolean;
}

export interface OptionsForm {
  /** A secret's value never leaves the host: it is `true` when there is one. */
  values: Record<string, OptionValue>;
  options: readonly OptionDeclaration[];
  /** One with no option stands at the end. */
  buttons: readonly { command: string; title: string; option: string | undefined }[];
}

export interface Statistics {
  /** These two also hold the uses that are not listed. */
  uses: number;
  keystrokesSaved: number;
  /** The most used first. */
  items: readonly Use[];
}

export interface Outcome {
  failed: boolean;
  message: string;
}

/** What the library window may ask of the host. */
export interface WindowCalls {
  overview(params: null): Overview;
  /** Without a value, the key is removed and its default applies. */
  configure(params: { path: readonly string[]; value?: Json | undefined }): void;
  setPaused(params: boolean): void;
  finishWelcome(params: null): void;

  capabilities(params: null): readonly Capability[];
  /** Asks the system for what a capability lacks. */
  mend(params: { name: string }): void;
  systemSetup(params: null): { fileTypes: boolean; startAtLogin: boolean };
  setStartAtLogin(params: boolean): void;
  setFileTypes(params: boolean): void;
  hasProxyPassword(params: null): boolean;
  /** An empty one erases it. */
  setProxyPassword(params: string): void;

  permissions(params: { extension: string }): PermissionListing["permissions"];
  recentUse(params: { extension: string }): PermissionListing["recentUse"];
  setPermission(params: { extension: string; permission: string; granted: boolean }): void;
  setEnabled(params: { extension: string; enabled: boolean }): void;
  uninstall(params: { extension: string }): void;
  options(params: { extension: string }): OptionsForm;
  setOption(params: { extension: string; option: string; value: OptionValue }): void;
  suggestions(params: { extension: string; option: string }): readonly string[];
  runCommand(params: { extension: string; command: string }): Outcome;
  actions(params: null): readonly ListedAction[];

  /** The bundled extensions that are not installed. */
  gallery(params: null): readonly ExtensionEntry[];
  installFromGallery(params: { extension: string }): void;
  /** Installs each package among them, and imports the rest. */
  openFiles(params: readonly { path: string; base64: string }[]): void;
  findImports(params: null): readonly { name: string; path: string }[];
  importPath(params: { path: string }): void;

  statistics(params: null): Statistics;
  clearStatistics(params: null): void;

  /** Gives the address for its frame. */
  openView(params: { extension: string; view: string }): string;
  viewRequest(params: { extension: string; view: string; request: Json }): Json | undefined;
}

export interface WindowEvents {
  /** Something that the window shows is different now. */
  changed: null;
  navigate: WindowPage;
  viewMessage: { extension: string; view: string; message: Json };
}

/** The part of the window's address after `#`, such as `extensions/org.tabext.ai`. */
export function routeOf(target: WindowPage): string {
  if (target.page === "view") return `view/${target.extension}/${target.view}`;
  if (target.page === "extensions" && target.extension) return `extensions/${target.extension}`;
  return target.page;
}

export function viewRoute({ extension, id }: ViewEntry): string {
  return routeOf({ page: "view", extension, view: id });
}
