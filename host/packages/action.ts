import { basename } from "node:path";
import { isFileUrl } from "../base/urls.ts";

/** A JavaScript regex as plain data. */
export interface Pattern {
  source: string;
  flags: string;
  /** When set, the author's groups are the ones named `$1` and so on, up to this number. */
  groups?: number | undefined;
}

export const BEFORE_STEPS = ["cut", "copy", "paste", "paste-plain"] as const;
export const AFTER_STEPS = [
  ...BEFORE_STEPS,
  "copy-result",
  "paste-result",
  "show-result",
  "preview-result",
  "show-status",
  "show-bar",
  "copy-selection",
] as const;

export type Step = (typeof AFTER_STEPS)[number];

/** Written in the config, or a file of the package. */
export type Script = { source: string } | { file: string };

export interface UrlBehavior {
  type: "url";
  template: string;
  cleanQuery: boolean;
  spacesAsPlus: boolean;
}

export interface ShellBehavior {
  type: "shell";
  script: Script;
  /** The program that reads the script, with its arguments. */
  interpreter: readonly string[];
  /** The script variable to feed in. */
  stdin?: string | undefined;
  /** It was written for a Mac without a sandbox: it needs the user's full rights, and `sh` is bash. */
  expectsMac: boolean;
}

export interface AppleScriptBehavior {
  type: "applescript";
  script: Script;
  /** `parameters` are the names of script variables. */
  call?: { handler: string; parameters: readonly string[] } | undefined;
}

export type Behavior =
  | UrlBehavior
  | ShellBehavior
  | AppleScriptBehavior
  /** Each entry is a combo or `wait MS`. */
  | { type: "keys"; entries: readonly string[] }
  | { type: "service" | "shortcut"; name: string }
  /** A handler in the sandbox. That of a JavaScript action is made from its `script`. */
  | { type: "code"; handler: string; script?: Script | undefined };

/** An app that an action works with, and where to get it. */
export interface RelatedApp {
  name: string;
  link: string;
  bundleIdentifiers: readonly string[];
}

export interface Action {
  identifier?: string | undefined;
  title: string;
  /** An icon specifier with its modifiers, which may name a file of the package. */
  icon?: string | undefined;
  requirements: readonly string[];
  regex?: Pattern | undefined;
  requiredApps: readonly string[];
  excludedApps: readonly string[];
  /** One of these must be installed, if there are any. */
  checkedApps: readonly RelatedApp[];
  /** An action with neither this nor a submenu only runs its steps; without steps it is a label. */
  behavior?: Behavior | undefined;
  before?: Step | undefined;
  after?: Step | undefined;
  submenu?: readonly Action[] | undefined;
  /** The function in the sandbox that makes its submenu. */
  provider?: string | undefined;
  separator?: boolean | undefined;
  stayVisible: boolean;
  captureHtml: boolean;
  captureRtf: boolean;
  restorePasteboard: boolean;
  wantsPrimaryDisplay: boolean;
  wantsInitialDisplay: boolean;
}

/** The actions of one package. It survives `JSON.stringify`. */
export interface ActionSet {
  list: readonly Action[];
  /** Present when its code provides actions, with the config's fields that they fall back on. */
  provided?:
    | { module?: string | undefined; defaults: Record<string, unknown>; isDynamic: boolean }
    | undefined;
  /** The oldest build of PopClip that it is for, which decides some of the rules. */
  popclipVersion?: number | undefined;
  /** Its buttons show their titles, not their icons. */
  showsText?: boolean | undefined;
  /** Its JavaScript calls on AppleScript, Shortcuts or sharing services. */
  codeNeedsMacos?: boolean | undefined;
  /** A shell script that turns a user name and a password into the option `authsecret`. */
  signInScript?: ShellBehavior | undefined;
}

/** Every action, those in submenus included. */
export function flattenActions(actions: readonly Action[]): Action[] {
  return actions.flatMap((action) => [action, ...flattenActions(action.submenu ?? [])]);
}

/** The JavaScript beside its main file: its module, and the script of each JavaScript action. */
export function scriptsOf({ list, provided }: ActionSet): Script[] {
  const scripts = flattenActions(list).flatMap(({ behavior }) =>
    behavior?.type === "code" && behavior.script ? [behavior.script] : [],
  );
  return provided?.module ? [{ file: provided.module }, ...scripts] : scripts;
}

export function behaviorsOf(set: ActionSet): Behavior[] {
  const listed = flattenActions(set.list).flatMap(({ behavior }) => behavior ?? []);
  return set.provided ? [...listed, { type: "code", handler: "" }] : listed;
}

/** What an action needs in order to run. Revoking it takes the action off the bar. */
export function behaviorPermission(behavior: Behavior): string | undefined {
  switch (behavior.type) {
    case "url":
      return isFileUrl(behavior.template) ? "programs:*" : undefined;
    case "keys":
      return "keys";
    case "shell":
      return `programs:${behavior.expectsMac ? "*" : basename(behavior.interpreter[0] ?? "sh")}`;
    case "applescript":
    case "service":
      return "programs:osascript";
    case "shortcut":
      return "programs:shortcuts";
    default:
      return undefined;
  }
}
