import type { App, Awaitable, Disposable, JsonObject, RichText } from "./common.ts";
import type { OptionValue } from "./ui.ts";

/** A web address, email address or path in the selection. */
export interface Found {
  /** A web address has its scheme, and a path is absolute. */
  value: string;
  /** Where it was written, in UTF-16 units. */
  start: number;
  length: number;
}

/** The selection that an action is offered or chosen for. */
export interface ActionContext {
  /** The whole selection. It has `html` and `rtf` only when the action captures them. */
  selection: RichText;
  /** The part that the action's requirements and regex narrowed it to. */
  text: string;
  /** The match of the action's regex, then its groups. */
  groups: readonly (string | undefined)[] | undefined;
  /** With `capture html`: the selection without styles and scripts, and as Markdown. */
  captured: { html: string; markdown: string } | undefined;
  found: Record<"urls" | "otherUrls" | "emails" | "paths", readonly Found[]>;
  app: App | undefined;
  /** The page that the selection is on, where the browser tells. */
  page: { url: string; title: string } | undefined;
  /** False when the app is known not to take a paste. */
  editable: boolean;
  /** The keys held at the click. `command` is Super on Linux. */
  modifiers: Record<"shift" | "control" | "option" | "command", boolean>;
  /** The extension's options. A provider gets no secrets. */
  options: Record<string, OptionValue>;
}

/** An AppleScript to run: its source, or a file of the package. */
export interface AppleScript {
  source?: string | undefined;
  file?: string | undefined;
  /** A handler to call. Its parameters reach it as data. */
  handler?: string | undefined;
  parameters?: readonly (string | boolean | number)[] | undefined;
}

/** What an AppleScript gave back, or the error that it raised. */
export type AppleScriptResult =
  | { ok: true; value: string | number | boolean | readonly unknown[] | undefined }
  | { ok: false; message: string; number: number };

/** What a running action can do, beside `tabext.desktop`. Each call fails once it has ended. */
export interface ActionEffects {
  /** Puts a result on the clipboard, with a "Copied" notice unless it is `silent`. */
  copy(content: string | RichText, options?: { silent?: boolean | undefined }): Promise<void>;
  /** Triggers the app's own command. `paste-plain` first strips the clipboard's formatting. */
  perform(command: "cut" | "copy" | "paste" | "paste-plain"): Promise<void>;
  /** Shows a result: `preview` in the bar, where a click pastes it; `large` whole, in a notice. */
  show(text: string, style: "preview" | "large"): Promise<void>;
  /** Shows a tick or a cross in the bar, or its `buttons` again. */
  setBar(state: "success" | "failure" | "buttons"): Promise<void>;
  /** Shows a file in the file manager. */
  reveal(path: string): Promise<void>;
  /** macOS only. Needs the permission `programs:osascript`. */
  runAppleScript(script: AppleScript): Promise<AppleScriptResult>;
  /** macOS only. Needs the permission `programs:shortcuts`. Gives its text output. */
  runShortcut(name: string, input: string): Promise<string>;
  /** macOS only. Hands texts and web addresses to a sharing service, by its name. */
  share(service: string, items: readonly ({ text: string } | { url: string })[]): Promise<void>;
}

/** One run of an action. */
export interface ActionCall extends ActionContext {
  effects: ActionEffects;
  /** Aborted when the user cancels. */
  signal: AbortSignal;
}

/** Runs an action. A string that it returns goes to the action's `after` step. */
export type ActionHandler = (call: ActionCall) => Awaitable<string | void>;

/** An action made in code. It takes the other keys of an action in a config too, in camel case. */
export interface ActionDefinition {
  /** Default: the extension's name. A dictionary gives it by language. */
  title?: string | Readonly<Record<string, string>> | undefined;
  /** Default: the extension's icon. With `null`, the title shows. */
  icon?: string | null | undefined;
  identifier?: string | undefined;
  requirements?: readonly string[] | undefined;
  /** A string is in ICU syntax. */
  regex?: string | RegExp | undefined;
  after?: string | undefined;
  submenu?: readonly ActionDefinition[] | ActionProvider | undefined;
  /** Without it, or a submenu, the action is a label. */
  run?: ActionHandler | undefined;
  [key: string]: unknown;
}

/** Makes the actions for one selection. Their requirements and regex have no effect. */
export type ActionProvider = (context: ActionContext) => Awaitable<readonly ActionDefinition[]>;

/** A sign-in through the browser, which ends at a page that the host serves on loopback. */
export interface Authorization {
  /** The address that the service must send the browser back to. */
  redirect: string;
  /** Opens the service's page, and gives the query parameters that the browser came back with. */
  open(url: string): Promise<Record<string, string>>;
}

/** The system's spelling checker and dictionary. Each call blocks until it has the answer. */
export interface Lexicon {
  /** Codes such as `en_US`, the user's own first. Empty when the system has no checker. */
  languages(): string[];
  misspellings(text: string, language: string): { word: string; guesses: string[] }[];
  define(term: string): string | undefined;
}

/** Contributes buttons to the bar over selected text. */
export interface Actions {
  /** Supplies the code of an action that the config declares, by its identifier. */
  register(identifier: string, handler: ActionHandler): Disposable;
  /**
   * Supplies actions that the config does not list; it needs `entitlements: [dynamic]` there.
   * A list is remembered until the package changes, so the code starts only on a click. A
   * provider is asked for each selection. `options` add to those of the config.
   */
  provide(
    actions: readonly ActionDefinition[] | ActionProvider,
    extras?: { options?: readonly JsonObject[] | undefined },
  ): Disposable;
  /** Prepares a sign-in. It works only while an action or a command is running. */
  authorize(): Promise<Authorization>;
  lexicon: Lexicon;
}
