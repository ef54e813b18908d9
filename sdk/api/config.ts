import type { Disposable, Json } from "./common.ts";

/** The way to a value inside a config file, such as `["snippets", 3, "key"]`. */
export type ConfigPath = readonly (string | number)[];

/** Which file: the user's `config.json`, or the project's `.tabext.json`. */
export type ConfigLayer = "user" | "project";

/** One top-level key, as each file has it. A broken save keeps the last good value. */
export interface ConfigSection {
  user: Json | undefined;
  project: Json | undefined;
  /** Where the user's file is. While it is `broken`, `user` is stale and edits are refused. */
  userFile: { path: string; exists: boolean; broken: boolean };
}

/** A fault in a section. The host turns its path into a file and a line. */
export interface ConfigProblem {
  layer: ConfigLayer;
  path: ConfigPath;
  severity: "error" | "warning";
  message: string;
}

/** One change to the user's file. */
export interface ConfigEdit {
  path: ConfigPath;
  /** Leave it out to remove the key or the entry. An index of a list's length appends. */
  value?: Json | undefined;
  /** In place of `value`: one value as it is to be written, which may have comments inside. */
  text?: string | undefined;
}

/** A key under `settings` in `config.json`, which the host checks. Declare it under `settings`. */
export interface SettingDeclaration {
  /** In lower case, such as `page_size`. */
  name: string;
  /** Also gives its type. */
  default: boolean | number | string | readonly string[];
  /** For a number: the lowest and the highest. */
  range?: readonly [number, number] | undefined;
  /** For a text: all that it may be. */
  values?: readonly string[] | undefined;
  /** A project's file may set it too. */
  project?: boolean | undefined;
  /** It may also stand outside `settings`. This needs the permission `config:NAME`. */
  topLevel?: boolean | undefined;
}

/** The user's `config.json` and the project's. A key needs the permission `config:KEY`. */
export interface Config {
  get(key: string): Promise<ConfigSection>;
  /**
   * Reads the user's file again, and gives the key's value as it is written there, with the comments
   * inside it. Its lines end in `\n`, and lack the key's own indentation.
   */
  getText(key: string): Promise<string | undefined>;
  /** `settings` with its defaults, and the project's merged in. Needs no permission. */
  settings(): Promise<Record<string, Json>>;
  /** Edits the user's file in place, keeping its comments and layout. Makes it if need be. */
  edit(edits: readonly ConfigEdit[]): Promise<void>;
  /** Replaces the problems reported for one key. */
  report(key: string, problems: readonly ConfigProblem[]): Promise<void>;
  /** Called when either file is saved, and when the project or its trust changes. */
  onChange(listener: () => void): Disposable;
}

/** The folder that the user is working in. */
export interface Project {
  root: string;
  name: string;
}

/** Follows the user's project. Needs the permission `files:read:$PROJECT`. */
export interface Projects {
  current(): Promise<Project | undefined>;
  /**
   * Tells, for each command from the project's config, whether the user has trusted it.
   * The others are put to the user, and {@link Config.onChange} fires once they agree.
   */
  checkTrust(commands: readonly string[]): Promise<boolean[]>;
}
