import type { Actions } from "./actions.ts";
import type { Commands } from "./commands.ts";
import type { Awaitable } from "./common.ts";
import type { Config, Projects } from "./config.ts";
import type { Clipboard, Desktop } from "./desktop.ts";
import type { Macros } from "./macros.ts";
import type { Environment, Files, Net, Programs, Secrets, Storage } from "./resources.ts";
import type { Sources } from "./sources.ts";
import type { Options, Ui } from "./ui.ts";
import type { Views } from "./views.ts";

/** The running extension. */
export interface ExtensionInfo {
  identifier: string;
  name: string;
  version: string;
  platform: "linux" | "macos" | "windows";
  /** False under a command such as `tabext expand`, where background work is wasted. */
  resident: boolean;
}

/** Everything that an extension can reach. */
export interface Tabext {
  extension: ExtensionInfo;
  sources: Sources;
  macros: Macros;
  actions: Actions;
  commands: Commands;
  views: Views;
  options: Options;
  ui: Ui;
  config: Config;
  projects: Projects;
  clipboard: Clipboard;
  desktop: Desktop;
  storage: Storage;
  secrets: Secrets;
  env: Environment;
  net: Net;
  files: Files;
  programs: Programs;
}

/** Runs once, when one of the extension's contributions is first needed. */
export type Activate = (tabext: Tabext) => Awaitable<void>;

/** What an extension's main file exports by default. */
export interface Extension {
  activate: Activate;
}

/** Makes the default export of an extension's main file. */
export function defineExtension(activate: Activate): Extension {
  return { activate };
}
